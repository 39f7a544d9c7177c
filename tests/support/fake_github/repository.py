"""The repository and its commits, which come from real git."""

import base64
import subprocess

from support.commands import git
from support.fake_github.routing import REPO, Refusal, route


class Repository:
    @route("GET", "", "")
    def _repository(self, _):
        return {"full_name": REPO, "url": self.base, "html_url": self.html, "default_branch": "main"}

    @route("GET", "/collaborators/(.+)/permission", "")
    def _permission(self, _, login):
        return {"permission": "write" if login in self.writers else "read"}

    @route("GET", r"/compare/(\w+)\.\.\.(\w+)", "contents:read")
    def _compare(self, _, base, head):
        return {"merge_base_commit": {"sha": git(self.repository, "merge-base", base, head)}}

    @route("GET", r"/git/trees/(\w+)", "contents:read")
    def _tree(self, _, commit):
        rows = [row.split(None, 4) for row in git(self.repository, "ls-tree", "-rlz", commit).split("\0") if row]
        tree = [{"mode": m, "type": t, "sha": sha, "size": int(size), "path": path} for m, t, sha, size, path in rows]
        return {"sha": commit, "tree": tree, "truncated": False}

    @route("GET", r"/git/blobs/(\w+)", "contents:read")
    def _blob(self, _, sha):
        data = subprocess.check_output(["git", "cat-file", "blob", sha], cwd=self.repository)
        return {"sha": sha, "encoding": "base64", "content": base64.encodebytes(data).decode()}

    @route("GET", r"/tarball/(\w+)", "contents:read")
    def _archive_link(self, _, sha):
        raise Refusal(302, "Found", {"Location": f"{self.uploads.url}/codeload/{sha}"})

    def archive(self, sha):
        """What the link leads to. As on GitHub, .gitattributes can leave files out of it, or alter them."""
        command = ["git", "archive", "--format=tar.gz", f"--prefix=lab-feedstock-{sha[:7]}/", sha]
        return subprocess.check_output(command, cwd=self.repository)

    @route("GET", "/git/matching-refs/tags/(.*)", "contents:read")
    def _refs(self, _, prefix):
        return [{"ref": f"refs/tags/{tag}"} for tag in self.tags if tag.startswith(prefix)]

    @route("GET", r"/commits/(\w+)", "contents:read")
    def _commit(self, _, sha):
        return {"sha": sha, "url": f"{self.base}/commits/{sha}"}
