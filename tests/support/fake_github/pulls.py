"""Pull requests, comments, labels, check runs and commit statuses."""

from collections import Counter

from support.commands import spawn
from support.fake_github.routing import BOT, REPO, Refusal, one, route, user, within


class Pulls:
    def reset_pulls(self):
        self.pulls, self.comments, self.check_runs = [], [], []
        self.statuses, self.reactions = [], []
        self.reads_until_mergeable, self._merge_reads = 1, Counter()
        """GitHub starts to work out `mergeable` when it is first asked, and gives null meanwhile."""

    def open_pull(self, head, base="0" * 40, author="ada", branch="my-sets", fork=None):
        number, fork = len(self.pulls) + 1, fork or f"{author}/feedstock"
        pull = {
            "number": number,
            "state": "open",
            "url": f"{self.base}/pulls/{number}",
            "issue_url": f"{self.base}/issues/{number}",
            "html_url": f"{self.html}/pull/{number}",
            "user": user(author),
            "created_at": self.now(),
            "merged_at": None,
            "labels": [],
            "head": {
                "sha": head,
                "ref": branch,
                "label": f"{fork.partition('/')[0]}:{branch}",
                "repo": {"full_name": fork},
            },
            "base": {"ref": "main", "sha": base},
        }
        self.pulls.append(pull)
        return pull

    def add_comment(self, number, body, login):
        key = next(self._ids)
        url = f"{self.base}/issues/comments/{key}"
        self.comments.append({"id": key, "url": url, "issue": int(number), "body": body, "user": {"login": login}})
        return self.comments[-1]

    @route("GET", "/pulls", "pull-requests:read")
    def _pulls(self, query):
        in_state = [pull for pull in self.pulls if query.get("state", "open") in ("all", pull["state"])]
        return [pull for pull in in_state[::-1] if "head" not in query or self._is_found_by(query["head"], pull)]

    def _is_found_by(self, label, pull):
        """The filter is reported to miss a fork that has its parent's owner, or another name."""
        fork = pull["head"]["repo"]
        return label == pull["head"]["label"] and bool(fork) and fork["full_name"].split("/")[1] == REPO.split("/")[1]

    @route("GET", r"/pulls/(\d+)", "pull-requests:read")
    def _pull(self, _, number):
        pull = one(self.pulls, "number", number)
        return pull | {"mergeable": self._mergeable(pull)}

    def _mergeable(self, pull):
        head, tip = pull["head"]["sha"], self._tip(pull)
        self._merge_reads[head, tip] += 1
        if pull["state"] != "open" or self._merge_reads[head, tip] <= self.reads_until_mergeable:
            return None
        if not (tip and self._resolved(head)):
            return True
        return spawn("git", "merge-tree", "--write-tree", tip, head, cwd=self.repository, status=None).status == 0

    def _tip(self, pull):
        return self._resolved(f"refs/heads/{pull['base']['ref']}")

    def _resolved(self, name):
        """The commit, or '' where a test has made it up."""
        command = ["git", "rev-parse", "--quiet", "--verify", f"{name}^{{commit}}"]
        return spawn(*command, cwd=self.repository, status=None).out.strip() if self.repository else ""

    @route("GET", r"/issues/(\d+)/comments", "issues:read pull-requests:read")
    def _comments(self, _, number):
        return [comment for comment in self.comments if comment["issue"] == int(number)]

    @route("POST", r"/issues/(\d+)/comments", "issues:write pull-requests:write")
    def _create_comment(self, fields, number):
        return self.add_comment(number, within(fields["body"], 65_535), BOT)

    @route("GET", r"/issues/comments/(\d+)", "issues:read pull-requests:read")
    def _comment(self, _, key):
        return one(self.comments, "id", key)

    @route("POST", r"/issues/comments/(\d+)/reactions", "issues:write pull-requests:write")
    def _react(self, fields, key):
        reaction = (one(self.comments, "id", key)["id"], fields["content"])
        if reaction not in self.reactions:
            self.reactions.append(reaction)
        return {"content": fields["content"]}

    @route("PATCH", r"/issues/comments/(\d+)", "issues:write pull-requests:write")
    def _edit_comment(self, fields, key):
        comment = one(self.comments, "id", key)
        comment["body"] = within(fields["body"], 65_535)
        return comment

    @route("DELETE", r"/issues/comments/(\d+)", "issues:write pull-requests:write")
    def _delete_comment(self, _, key):
        self.comments.remove(one(self.comments, "id", key))

    @route("POST", r"/issues/(\d+)/labels", "issues:write pull-requests:write", status=200)
    def _add_labels(self, names, number):
        labels = one(self.pulls, "number", number)["labels"]
        labels += [{"name": name} for name in names if {"name": name} not in labels]
        return labels

    @route("DELETE", r"/issues/(\d+)/labels/(.+)", "issues:write pull-requests:write", status=200)
    def _remove_label(self, _, number, name):
        labels = one(self.pulls, "number", number)["labels"]
        labels.remove(one(labels, "name", name))
        return labels

    @route("GET", r"/commits/(\w+)/check-runs", "checks:read")
    def _check_runs(self, query, sha):
        runs = [run for run in self.check_runs if (run["head_sha"], run["name"]) == (sha, query["check_name"])]
        return {"total_count": len(runs), "check_runs": runs}

    @route("POST", "/check-runs", "checks:write")
    def _create_check_run(self, fields):
        within(fields["output"]["summary"], 65_534)
        within(fields["output"]["annotations"], 50)
        self.check_runs.append(fields | {"id": next(self._ids)})
        return self.check_runs[-1]

    @route("GET", r"/statuses/(\w+)", "statuses:read")
    def _statuses(self, _, sha):
        return [status for status in reversed(self.statuses) if status["sha"] == sha]

    @route("POST", r"/statuses/(\w+)", "statuses:write")
    def _create_status(self, fields, sha):
        if fields["state"] not in ("error", "failure", "pending", "success"):
            raise Refusal(422, "Validation Failed")
        within(fields.get("description", ""), 140)
        self.statuses.append(fields | {"id": next(self._ids), "sha": sha})
        return self.statuses[-1]

    def meets(self, name, sha):
        """Whether a rule that requires `name` is met. A check and a status of one name must both pass."""
        runs = [run["conclusion"] for run in self.check_runs if (run["name"], run["head_sha"]) == (name, sha)]
        states = [status["state"] for status in self.statuses if (status["context"], status["sha"]) == (name, sha)]
        return set(runs[-1:] + states[-1:]) == {"success"}
