"""A strict GitHub on loopback, with faults on demand. Commits come from a real git repository.

It keeps to what GitHub documents: page sizes, size limits, drafts that share a tag, asset names that clash,
and a second host for uploads. What a careful client never does is listed in `complaints`.
"""

import base64
import hashlib
import itertools
import json
import re
import subprocess
import threading
import traceback
from contextlib import ExitStack
from urllib.parse import parse_qsl, unquote, urlencode, urlsplit

from support.commands import git
from support.web import Server, silent

REPO, BOT = "lab/feedstock", "github-actions[bot]"
READ_TOKEN, WRITE_TOKEN = "read-token", "write-token"
FAULTS = ("502 before", "502 after", "rate limit", "dropped before", "dropped after")
RETRY_AFTER = 47
_ROUTES = []


class Refusal(Exception):
    def __init__(self, status, message, headers=None, **more):
        self.status, self.body, self.headers = status, {"message": message, **more}, headers or {}


def route(method, pattern):
    def register(function):
        _ROUTES.append((method, re.compile(f"/repos/{REPO}{pattern}"), function))
        return function

    return register


def _one(items, key, value):
    for item in items:
        if str(item[key]) == value:
            return item
    raise Refusal(404, "Not Found")


def _within(text, most):
    if len(text) > most:
        raise Refusal(422, "Validation Failed", errors=[{"message": f"too long (maximum is {most} characters)"}])
    return text


class FakeGitHub:
    def __init__(self):
        self._lock, self._ids = threading.RLock(), itertools.count(1)
        self.api, self.uploads = Server(self._respond), Server(self._respond)
        self.base, self.html = f"{self.api.url}/repos/{REPO}", f"{self.api.url}/{REPO}"
        self.environment = {"GITHUB_API_URL": self.api.url, "GITHUB_TOKEN": WRITE_TOKEN, "GITHUB_REPOSITORY": REPO}
        self.repository, self.complaints = None, []
        self.page_size, self.gives_digests = 100, True
        self.reset()

    def reset(self):
        self.pulls, self.comments, self.check_runs, self.issues, self.releases = [], [], [], [], []
        self.assets, self.blobs, self.tags, self.latest, self.writers = [], {}, {}, None, set()
        self.requests, self.stored, self.published_with = [], [], {}
        self.fault = lambda number, method, path: None
        """Gives one of FAULTS, "silent", "starter", a Refusal to answer with, or None."""

    def __enter__(self):
        self._servers = ExitStack()
        self._servers.enter_context(self.api)
        self._servers.enter_context(self.uploads)
        return self

    def __exit__(self, *_):
        self._servers.close()

    # What people do

    def open_pull(self, head, base="0" * 40, author="ada", branch="my-sets"):
        number = len(self.pulls) + 1
        pull = {
            "number": number,
            "state": "open",
            "url": f"{self.base}/pulls/{number}",
            "issue_url": f"{self.base}/issues/{number}",
            "html_url": f"{self.html}/pull/{number}",
            "user": {"login": author},
            "labels": [],
            "head": {"sha": head, "label": f"{author}:{branch}", "repo": {"full_name": f"{author}/feedstock"}},
            "base": {"ref": "main", "sha": base},
        }
        self.pulls.append(pull)
        return pull

    def add_comment(self, number, body, login):
        key = next(self._ids)
        url = f"{self.base}/issues/comments/{key}"
        self.comments.append({"id": key, "url": url, "issue": int(number), "body": body, "user": {"login": login}})
        return self.comments[-1]

    def add_release(self, tag_name, **fields):
        key = next(self._ids)
        release = {
            "id": key,
            "url": f"{self.base}/releases/{key}",
            "html_url": f"{self.html}/releases/{key}",
            "upload_url": f"{self.uploads.url}/repos/{REPO}/releases/{key}/assets{{?name,label}}",
            "tag_name": tag_name,
            "body": "",
            "draft": False,
            "prerelease": False,
            "target_commitish": "main",
        }
        self.releases.append(release)
        return self._change_release(release, fields)

    def files_of(self, release):
        return {a["name"]: self.blobs[a["id"]] for a in self.assets if a["release"] == release["id"]}

    def writes(self):
        return [request for request in self.requests if request[0] != "GET"]

    # HTTP

    def _respond(self, exchange):
        data = exchange.rfile.read(int(exchange.headers.get("Content-Length", 0)))
        url = urlsplit(exchange.path)
        if download := re.fullmatch(f"/{REPO}/releases/download/([^/]+)/(.+)", url.path):
            public = [r for r in self.releases if r["tag_name"] == download[1] and not r["draft"]]
            file = self.files_of(public[0]).get(download[2]) if public else None
            return exchange.send(404) if file is None else exchange.send_file(file)
        with self._lock:
            self.requests.append((exchange.command, url.path.removeprefix(f"/repos/{REPO}")))
            fault = self.fault(len(self.requests) - 1, *self.requests[-1])
        if fault == "rate limit":
            fault = Refusal(403, "You have exceeded a secondary rate limit.", {"Retry-After": RETRY_AFTER})
        try:
            if isinstance(fault, Refusal):
                raise fault
            if fault in (None, "502 after", "dropped after", "starter"):
                with self._lock:
                    status, body, headers = self._act(exchange, url, b"" if fault == "starter" else data, fault)
        except Refusal as refusal:
            status, body, headers = refusal.status, refusal.body, refusal.headers
        except Exception:
            self.complaints.append(traceback.format_exc())
            status, body, headers = 400, {}, {}
        if fault == "silent":
            return silent(exchange)
        if fault in ("dropped before", "dropped after"):
            return exchange.drop()
        if fault in ("502 before", "502 after", "starter"):
            return exchange.send(502, "<html>Bad gateway</html>", {"Content-Type": "text/html"})
        text = "" if body is None else json.dumps(body)
        return exchange.send(status, text, {"Content-Type": "application/json"} | headers)

    def _act(self, exchange, url, data, fault):
        token = exchange.headers.get("Authorization", "").rpartition(" ")[2]
        if token not in ("", READ_TOKEN, WRITE_TOKEN):
            raise Refusal(401, "Bad credentials")
        if exchange.command != "GET" and token != WRITE_TOKEN:
            raise Refusal(403, "Resource not accessible by integration")
        query = dict(parse_qsl(url.query))
        if exchange.server is self.uploads:
            key = re.fullmatch(rf"/repos/{REPO}/releases/(\d+)/assets", url.path)[1]
            return 201, self._upload(key, query["name"], data, fault == "starter"), {}
        for method, pattern, function in _ROUTES:
            if method == exchange.command and (found := pattern.fullmatch(unquote(url.path))):
                body = function(self, query if method == "GET" else json.loads(data or "{}"), *found.groups())
                if isinstance(body, list) and method == "GET":
                    return self._page(body, url.path, query)
                return {"POST": 201, "DELETE": 204}.get(method, 200), body, {}
        raise LookupError(f"{exchange.command} {exchange.path} is not for the Actions token, or is not known here")

    def _page(self, items, path, query):
        page, size = int(query.get("page", 1)), min(int(query.get("per_page", 30)), self.page_size)
        link = {"Link": f'<{self.api.url}{path}?{urlencode(query | {"page": page + 1})}>; rel="next"'}
        return 200, items[(page - 1) * size : page * size], link if page * size < len(items) else {}

    # The repository and its commits

    @route("GET", "")
    def _repository(self, _):
        return {"full_name": REPO, "url": self.base, "html_url": self.html, "default_branch": "main"}

    @route("GET", "/collaborators/(.+)/permission")
    def _permission(self, _, login):
        return {"permission": "write" if login in self.writers else "read"}

    @route("GET", r"/compare/(\w+)\.\.\.(\w+)")
    def _compare(self, _, base, head):
        return {"merge_base_commit": {"sha": git(self.repository, "merge-base", base, head)}}

    @route("GET", r"/git/trees/(\w+)")
    def _tree(self, _, commit):
        rows = [row.split(None, 4) for row in git(self.repository, "ls-tree", "-rlz", commit).split("\0") if row]
        tree = [{"mode": m, "type": t, "sha": sha, "size": int(size), "path": path} for m, t, sha, size, path in rows]
        return {"sha": commit, "tree": tree, "truncated": False}

    @route("GET", r"/git/blobs/(\w+)")
    def _blob(self, _, sha):
        data = subprocess.check_output(["git", "cat-file", "blob", sha], cwd=self.repository)
        return {"sha": sha, "encoding": "base64", "content": base64.encodebytes(data).decode()}

    @route("GET", "/git/matching-refs/tags/(.*)")
    def _refs(self, _, prefix):
        return [{"ref": f"refs/tags/{tag}"} for tag in self.tags if tag.startswith(prefix)]

    @route("GET", r"/commits/(\w+)")
    def _commit(self, _, sha):
        return {"sha": sha, "url": f"{self.base}/commits/{sha}"}

    # Pull requests, comments, labels, check runs and issues

    @route("GET", "/pulls")
    def _pulls(self, query):
        return [p for p in self.pulls if (p["state"], p["head"]["label"]) == (query["state"], query["head"])]

    @route("GET", r"/pulls/(\d+)")
    def _pull(self, _, number):
        return _one(self.pulls, "number", number)

    @route("GET", r"/issues/(\d+)/comments")
    def _comments(self, _, number):
        return [comment for comment in self.comments if comment["issue"] == int(number)]

    @route("POST", r"/issues/(\d+)/comments")
    def _create_comment(self, fields, number):
        return self.add_comment(number, _within(fields["body"], 65_535), BOT)

    @route("PATCH", r"/issues/comments/(\d+)")
    def _edit_comment(self, fields, key):
        comment = _one(self.comments, "id", key)
        comment["body"] = _within(fields["body"], 65_535)
        return comment

    @route("DELETE", r"/issues/comments/(\d+)")
    def _delete_comment(self, _, key):
        self.comments.remove(_one(self.comments, "id", key))

    @route("POST", r"/issues/(\d+)/labels")
    def _add_labels(self, names, number):
        labels = _one(self.pulls, "number", number)["labels"]
        labels += [{"name": name} for name in names if {"name": name} not in labels]
        return labels

    @route("DELETE", r"/issues/(\d+)/labels/(.+)")
    def _remove_label(self, _, number, name):
        labels = _one(self.pulls, "number", number)["labels"]
        labels.remove(_one(labels, "name", name))

    @route("GET", r"/commits/(\w+)/check-runs")
    def _check_runs(self, query, sha):
        runs = [run for run in self.check_runs if (run["head_sha"], run["name"]) == (sha, query["check_name"])]
        return {"total_count": len(runs), "check_runs": runs}

    @route("POST", "/check-runs")
    def _create_check_run(self, fields):
        _within(fields["output"]["summary"], 65_534)
        _within(fields["output"]["annotations"], 50)
        self.check_runs.append(fields | {"id": next(self._ids)})
        return self.check_runs[-1]

    @route("GET", "/issues")
    def _issues(self, query):
        return [
            i for i in self.issues if i["user"]["login"] == query["creator"] and query["state"] in ("all", i["state"])
        ]

    @route("POST", "/issues")
    def _create_issue(self, fields):
        number = 1000 + len(self.issues)
        urls = {"url": f"{self.base}/issues/{number}", "html_url": f"{self.html}/issues/{number}"}
        _within(fields["body"], 65_535)
        self.issues.append(fields | urls | {"number": number, "state": "open", "user": {"login": BOT}})
        return self.issues[-1]

    @route("PATCH", r"/issues/(\d+)")
    def _edit_issue(self, fields, number):
        issue = _one(self.issues, "number", number)
        issue.update(fields)
        return issue

    # Releases

    @route("GET", "/releases")
    def _releases(self, _):
        return self.releases[::-1]

    @route("GET", r"/releases/(\d+)")
    def _release(self, _, key):
        return _one(self.releases, "id", key)

    @route("POST", "/releases")
    def _create_release(self, fields):
        return self.add_release(**fields)

    @route("PATCH", r"/releases/(\d+)")
    def _edit_release(self, fields, key):
        return self._change_release(self._draft(key), fields)

    @route("DELETE", r"/releases/(\d+)")
    def _delete_release(self, _, key):
        self.releases.remove(self._draft(key))

    @route("GET", r"/releases/(\d+)/assets")
    def _assets(self, _, key):
        return [asset for asset in self.assets if asset["release"] == int(key)]

    @route("DELETE", r"/releases/assets/(\d+)")
    def _delete_asset(self, _, key):
        asset = _one(self.assets, "id", key)
        self._draft(str(asset["release"]))
        self.assets.remove(asset)

    def _draft(self, key):
        release = _one(self.releases, "id", key)
        assert release["draft"], "a published release was altered"
        return release

    def _change_release(self, release, fields):
        _within(fields.get("body", ""), 125_000)
        if fields.get("target_commitish") == "f" * 40:
            if release["body"] == "":
                self.releases.remove(release)
            raise Refusal(403, "Resource not accessible by integration")
        release.update(fields)
        if not release["draft"]:
            assert release["tag_name"] not in self.published_with, "a tag was released twice"
            self.tags.setdefault(release["tag_name"], release["target_commitish"])
            self.published_with[release["tag_name"]] = self.files_of(release)
            self.latest = release["tag_name"] if fields.get("make_latest", "true") == "true" else self.latest
        return release

    def _upload(self, key, name, data, starter):
        assert re.fullmatch(r"[A-Za-z0-9._-]+", name)
        if name in self.files_of(self._draft(key)):
            raise Refusal(422, "Validation Failed", errors=[{"code": "already_exists", "field": "name"}])
        if not data and not starter:
            raise Refusal(422, "Validation Failed", errors=[{"message": "size must be greater than or equal to 1"}])
        number = next(self._ids)
        asset = {
            "id": number,
            "url": f"{self.base}/releases/assets/{number}",
            "release": int(key),
            "name": name,
            "size": len(data),
            "state": "starter" if starter else "uploaded",
            "digest": f"sha256:{hashlib.sha256(data).hexdigest()}" if self.gives_digests else None,
        }
        self.assets.append(asset)
        self.blobs[number] = data
        self.stored += [name] * (not starter)
        return asset
