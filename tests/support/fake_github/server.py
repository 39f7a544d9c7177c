"""The HTTP side of the fake: tokens, pages and faults."""

import itertools
import json
import re
import threading
import time
import traceback
from contextlib import ExitStack
from urllib.parse import parse_qsl, unquote, urlencode, urlsplit

from support.fake_github import openapi
from support.fake_github.issues import Issues
from support.fake_github.pulls import Pulls
from support.fake_github.releases import Releases
from support.fake_github.repository import Repository
from support.fake_github.reviews import Reviews
from support.fake_github.routing import JOB_TOKEN, READ_TOKEN, REPO, RETRY_AFTER, ROUTES, WRITE_TOKEN, Refusal, allows
from support.web import Server, silent

REQUESTS_AN_HOUR = 1000


class FakeGitHub(Repository, Pulls, Reviews, Issues, Releases):
    def __init__(self):
        self._lock, self._ids = threading.RLock(), itertools.count(1)
        self.api, self.uploads = Server(self._respond), Server(self._respond)
        self.base, self.html = f"{self.api.url}/repos/{REPO}", f"{self.api.url}/{REPO}"
        self.environment = {"GITHUB_API_URL": self.api.url, "GITHUB_TOKEN": WRITE_TOKEN, "GITHUB_REPOSITORY": REPO}
        self.repository, self.complaints, self.job_token = None, [], ""
        self.page_size, self.gives_digests = 100, True
        self.reset()

    def reset(self):
        self.reset_pulls()
        self.reset_reviews()
        self.reset_issues()
        self.reset_releases()
        self.requests, self.writers = [], set()
        self.requests_left = REQUESTS_AN_HOUR
        self.fault = lambda number, method, path: None
        """Gives one of FAULTS, "silent", "starter", a Refusal to answer with, or None."""

    def __enter__(self):
        self._servers = ExitStack()
        self._servers.enter_context(self.api)
        self._servers.enter_context(self.uploads)
        return self

    def __exit__(self, *_):
        self._servers.close()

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
        self._compare_with_github(openapi.request_faults, exchange, data)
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
        if fault is None:
            self._compare_with_github(openapi.reply_faults, exchange, status, body)
        if isinstance(body, bytes):
            return exchange.send(status, body, headers)
        text = "" if body is None else json.dumps(body)
        return exchange.send(status, text, {"Content-Type": "application/json"} | headers)

    def _compare_with_github(self, find_faults, exchange, *more):
        """Without the description nothing is checked, and test_fake_github.py skips to say so."""
        if openapi.DESCRIPTION.exists() and not exchange.path.startswith("/codeload/"):
            faults = find_faults(exchange.command, exchange.path, *more)
            self.complaints += [f"{exchange.command} {exchange.path}: {fault}" for fault in faults]

    def _act(self, exchange, url, data, fault):
        if archive := re.fullmatch(r"/codeload/(\w+)", url.path):
            return 200, self.archive(archive[1]), {}
        self._count_request()
        token = exchange.headers.get("Authorization", "").rpartition(" ")[2]
        token = self.job_token if token == JOB_TOKEN else token
        if token not in ("", READ_TOKEN, WRITE_TOKEN) and not token.startswith("job."):
            raise Refusal(401, "Bad credentials")
        query = dict(parse_qsl(url.query))
        if exchange.server is self.uploads:
            self._require(token, "contents:write")
            key = re.fullmatch(rf"/repos/{REPO}/releases/(\d+)/assets", url.path)[1]
            return 201, self._upload(key, query["name"], data, fault == "starter"), {}
        for method, pattern, needs, function in ROUTES:
            if method == exchange.command and (found := pattern.fullmatch(unquote(url.path))):
                self._require(token, needs)
                body = function(self, query if method == "GET" else json.loads(data or "{}"), *found.groups())
                if isinstance(body, list) and method == "GET":
                    return self._page(body, url.path, query)
                return function.status, body, {}
        raise LookupError(f"{exchange.command} {exchange.path} is not for the Actions token, or is not known here")

    def _count_request(self):
        """Refuses the request that is one too many. Tests do not sit the wait out, so the next hour starts at once."""
        if not self.requests_left:
            self.requests_left = REQUESTS_AN_HOUR
            headers = {"x-ratelimit-remaining": 0, "x-ratelimit-reset": int(time.time()) + 3600}
            raise Refusal(403, "API rate limit exceeded for installation.", headers)
        self.requests_left -= 1

    def _require(self, token, needs):
        if not allows(token, needs):
            raise Refusal(403, "Resource not accessible by integration")

    def _page(self, items, path, query):
        page, size = int(query.get("page", 1)), min(int(query.get("per_page", 30)), self.page_size)
        link = {"Link": f'<{self.api.url}{path}?{urlencode(query | {"page": page + 1})}>; rel="next"'}
        return 200, items[(page - 1) * size : page * size], link if page * size < len(items) else {}
