"""The git data API, which writes to the real repository, and pull requests from its own branches."""

import base64
import os
import subprocess
import tempfile

from support.commands import git
from support.fake_github.routing import BOT, REPO, Refusal, route, user, within


class Branches:
    actions_may_open_pulls = True
    """The setting "Allow GitHub Actions to create and approve pull requests"."""

    def branches(self):
        """Each branch's commit."""
        rows = git(self.repository, "for-each-ref", "--format=%(refname:lstrip=2) %(objectname)", "refs/heads")
        return dict(row.split() for row in rows.splitlines())

    def _plumbing(self, *arguments, data=b"", **environment):
        done = subprocess.run(
            ["git", *arguments], cwd=self.repository, input=data, env=os.environ | environment, capture_output=True
        )
        if done.returncode:
            raise Refusal(422, done.stderr.decode())
        return done.stdout.decode().strip()

    @route("GET", "/git/refs?/heads/(.+)", "contents:read")
    def _branch(self, _, name):
        if name not in self.branches():
            raise Refusal(404, "Not Found")
        url = f"{self.base}/git/refs/heads/{name}"
        return {"ref": f"refs/heads/{name}", "url": url, "object": {"type": "commit", "sha": self.branches()[name]}}

    @route("GET", "/git/matching-refs/heads/(.*)", "contents:read")
    def _matching_branches(self, _, prefix):
        return [self._branch(None, name) for name in self.branches() if name.startswith(prefix)]

    @route("GET", r"/git/commits/(\w+)", "contents:read")
    def _git_commit(self, _, sha):
        tree, _, message = self._plumbing("log", "-1", "--format=%T %B", sha).partition(" ")
        return {"sha": sha, "tree": {"sha": tree}, "message": message}

    @route("POST", "/git/blobs", "contents:write")
    def _create_blob(self, fields):
        assert fields["encoding"] == "base64"
        data = within(base64.b64decode(fields["content"], validate=True), 100 << 20)
        return {"sha": self._plumbing("hash-object", "-w", "--stdin", data=data)}

    @route("POST", "/git/trees", "contents:write")
    def _create_tree(self, fields):
        with tempfile.TemporaryDirectory() as folder:
            index = {"GIT_INDEX_FILE": f"{folder}/index"}
            self._plumbing("read-tree", fields.get("base_tree", "--empty"), **index)
            for item in fields["tree"]:
                if item["sha"] is None:
                    self._plumbing("ls-files", "--error-unmatch", "--", item["path"], **index)
                    self._plumbing("update-index", "--force-remove", "--", item["path"], **index)
                    continue
                self._plumbing("update-index", "--add", "--cacheinfo", item["mode"], item["sha"], item["path"], **index)
            return {"sha": self._plumbing("write-tree", **index)}

    @route("POST", "/git/commits", "contents:write")
    def _create_commit(self, fields):
        author = fields.get("author", {"name": BOT, "email": "bot@example.org"})
        people = {"GIT_AUTHOR_NAME": author["name"], "GIT_AUTHOR_EMAIL": author["email"]}
        people |= {"GIT_COMMITTER_NAME": author["name"], "GIT_COMMITTER_EMAIL": author["email"]}
        parents = [word for parent in fields["parents"] for word in ("-p", parent)]
        sha = self._plumbing("commit-tree", fields["tree"], *parents, data=fields["message"].encode(), **people)
        return self._git_commit(None, sha)

    @route("POST", "/git/refs", "contents:write")
    def _create_branch(self, fields):
        name = fields["ref"].removeprefix("refs/heads/")
        if name in self.branches():
            raise Refusal(422, "Reference already exists")
        self._plumbing("update-ref", fields["ref"], fields["sha"])
        return self._branch(None, name)

    @route("PATCH", "/git/refs/heads/(.+)", "contents:write")
    def _move_branch(self, fields, name):
        if not fields.get("force"):
            self._plumbing("merge-base", "--is-ancestor", self.branches()[name], fields["sha"])
        self._plumbing("update-ref", f"refs/heads/{name}", fields["sha"])
        for pull in self.pulls:
            if (pull["state"], pull["head"]["ref"]) == ("open", name):
                pull["head"]["sha"] = fields["sha"]
        return self._branch(None, name)

    @route("PATCH", r"/pulls/(\d+)", "pull-requests:write")
    def _edit_pull(self, fields, number):
        within(fields.get("body", ""), 65_535)
        self.pulls[int(number) - 1].update(fields)
        return self.pulls[int(number) - 1]

    @route("POST", "/pulls", "pull-requests:write")
    def _create_pull(self, fields):
        owner, branches = REPO.partition("/")[0], self.branches()
        label = f"{owner}:{fields['head']}"
        if not self.actions_may_open_pulls:
            raise Refusal(403, "GitHub Actions is not permitted to create or approve pull requests.")
        if not {fields["head"], fields["base"]} <= branches.keys():
            raise Refusal(422, "Validation Failed", errors=[{"field": "head", "code": "invalid"}])
        heads = [(pull["head"]["repo"], pull["head"]["ref"]) for pull in self.pulls if pull["state"] == "open"]
        if ({"full_name": REPO}, fields["head"]) in heads:
            raise Refusal(422, "Validation Failed", errors=[{"message": f"A pull request already exists for {label}."}])
        body = within(fields["body"], 65_535)
        pull = self.open_pull(branches[fields["head"]], branches[fields["base"]], owner, fields["head"])
        pull |= {"user": user(BOT), "title": fields["title"], "body": body}
        return pull
