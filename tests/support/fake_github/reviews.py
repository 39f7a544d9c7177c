"""A pull request's diff, its reviews, and the button that commits their suggestions."""

import html
import re
import subprocess
import tempfile
from pathlib import Path

import cmarkgfm

from support.commands import git
from support.fake_github.routing import BOT, Refusal, one, route, within

_HUNK = re.compile(r"^@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))? @@", re.MULTILINE)
_SUGGESTION = re.compile(r'<pre lang="suggestion"><code>(.*?)</code></pre>', re.DOTALL)


def suggested_text(body):
    """What GitHub's own Markdown parser finds in the comment's one suggestion block."""
    (block,) = _SUGGESTION.findall(cmarkgfm.github_flavored_markdown_to_html(body))
    return html.unescape(block)


def _hunks(patch):
    """The first line and the length of each, before and after."""
    return [tuple(int(number or 1) for number in found) for found in _HUNK.findall(patch)]


class Reviews:
    def reset_reviews(self):
        self.reviews, self.review_comments = [], []

    def suggestions(self, pull):
        """The review comments that can be committed, on the lines where they are now."""
        comments = self._review_comments({}, str(pull["number"]))
        return [comment for comment in comments if comment["line"] and "```suggestion" in comment["body"]]

    def apply_suggestions(self, pull, chosen=None):
        """Commits all suggestions, or the chosen ones, as one batch. Returns the pull request's new head.

        No branch or checkout of the repository moves, only refs/pull/N/head.
        """
        chosen = self.suggestions(pull) if chosen is None else chosen
        assert chosen, "there is no suggestion to commit"
        with tempfile.TemporaryDirectory() as folder:
            git(self.repository, "worktree", "add", "--quiet", "--detach", folder, pull["head"]["sha"])
            changed_from = {}
            for comment in sorted(chosen, key=lambda comment: comment["line"], reverse=True):
                path, last = Path(folder, comment["path"]), comment["line"]
                assert last < changed_from.get(path, last + 1), "a batch takes one suggestion for each line"
                first = changed_from[path] = comment["start_line"] or last
                lines = re.findall(rb"[^\n]*\n|[^\n]+", path.read_bytes())
                lines[first - 1 : last] = [suggested_text(comment["body"]).encode()]
                path.write_bytes(b"".join(lines))
            git(folder, "commit", "--quiet", "--all", "--message", "Apply suggestions from code review")
            pull["head"]["sha"] = git(folder, "rev-parse", "HEAD")
            git(self.repository, "worktree", "remove", "--force", folder)
        git(self.repository, "update-ref", f"refs/pull/{pull['number']}/head", pull["head"]["sha"])
        return pull["head"]["sha"]

    def _patch(self, commits, path, context=3):
        command = ["git", "--literal-pathspecs", "diff", f"--unified={context}", commits, "--", path]
        text = subprocess.check_output(command, cwd=self.repository).decode(errors="replace")
        first = _HUNK.search(text)
        return text[first.start() :] if first else ""

    def _diff_range(self, pull, commit):
        return f"{self._tip(pull) or pull['base']['sha']}...{commit}"

    @route("GET", r"/pulls/(\d+)/files", "pull-requests:read")
    def _changed_files(self, _, number):
        pull = one(self.pulls, "number", number)
        commits = self._diff_range(pull, pull["head"]["sha"])
        paths = [path for path in git(self.repository, "diff", "--name-only", "-z", commits).split("\0") if path]
        patches = {path: self._patch(commits, path) for path in paths[:3000]}
        return [{"filename": path} | ({"patch": patch} if patch else {}) for path, patch in patches.items()]

    @route("POST", r"/pulls/(\d+)/reviews", "pull-requests:write", status=200)
    def _create_review(self, fields, number):
        pull = one(self.pulls, "number", number)
        if fields.get("event") != "COMMENT" or not fields.get("body") or "commit_id" not in fields:
            self.complaints.append("A review needs a commit, a body and the event COMMENT, or it stays pending.")
        for comment in fields["comments"]:
            self._require_in_diff(comment, self._diff_range(pull, fields["commit_id"]))
        for comment in fields["comments"]:
            key = next(self._ids)
            about = {"id": key, "url": f"{self.base}/pulls/comments/{key}", "user": {"login": BOT}}
            about |= {"pull": pull["number"], "original_commit_id": fields["commit_id"]}
            self.review_comments.append({"start_line": None} | comment | about)
        self.reviews.append({"id": next(self._ids), "body": fields["body"], "state": "COMMENTED"})
        return self.reviews[-1]

    def _require_in_diff(self, comment, commits):
        within(comment["body"], 65_535)
        last = comment["line"]
        first = comment.get("start_line", last)
        sound_range = "start_line" not in comment or (first < last and comment.get("start_side") == "RIGHT")
        hunks = _hunks(self._patch(commits, comment["path"]))
        in_one_hunk = any(start <= first and last < start + length for _, _, start, length in hunks)
        if not (comment.get("side") == "RIGHT" and sound_range and in_one_hunk):
            raise Refusal(422, "Unprocessable Entity", errors=["Line could not be resolved"])

    @route("GET", r"/pulls/(\d+)/comments", "pull-requests:read")
    def _review_comments(self, _, number):
        head = one(self.pulls, "number", number)["head"]["sha"]
        return [self._moved(comment, head) for comment in self.review_comments if comment["pull"] == int(number)]

    def _moved(self, comment, head):
        """A comment follows its lines through later commits, and is outdated once one of them changes."""
        if comment["original_commit_id"] == head:
            return comment
        first, last, shift = comment["start_line"] or comment["line"], comment["line"], 0
        patch = self._patch(f"{comment['original_commit_id']}..{head}", comment["path"], context=0)
        for start, removed, _, added in _hunks(patch):
            # A hunk that removes nothing lies after its line.
            above = start + removed <= first if removed else start < first
            below = start > last if removed else start >= last
            if not (above or below):
                return comment | {"line": None, "start_line": None}
            shift += added - removed if above else 0
        return comment | {"line": last + shift, "start_line": comment["start_line"] and first + shift}

    @route("DELETE", r"/pulls/comments/(\d+)", "pull-requests:write")
    def _delete_review_comment(self, _, key):
        self.review_comments.remove(one(self.review_comments, "id", key))
