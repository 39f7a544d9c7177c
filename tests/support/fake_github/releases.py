"""Releases and their assets."""

import hashlib
import re

from support.fake_github.routing import REPO, Refusal, one, route, within


class Releases:
    def reset_releases(self):
        self.releases, self.assets, self.blobs, self.tags, self.latest = [], [], {}, {}, None
        self.pages = None
        """The settings of GitHub Pages, once a maintainer has turned it on."""
        self.stored, self.published_with = [], {}
        self.reserved_tags, self.refuses_reserved_drafts = set(), False
        """Tags of deleted immutable releases. Reports differ on whether a draft may have one."""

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

    @route("GET", "/pages", "pages:read")
    def _pages(self, _):
        if self.pages is None:
            raise Refusal(404, "Not Found")
        return self.pages

    @route("GET", "/releases", "contents:read")
    def _releases(self, _):
        return self.releases[::-1]

    @route("GET", r"/releases/(\d+)", "contents:read")
    def _release(self, _, key):
        return one(self.releases, "id", key)

    @route("POST", "/releases", "contents:write")
    def _create_release(self, fields):
        return self.add_release(**fields)

    @route("PATCH", r"/releases/(\d+)", "contents:write")
    def _edit_release(self, fields, key):
        return self._change_release(self._draft(key), fields)

    @route("DELETE", r"/releases/(\d+)", "contents:write")
    def _delete_release(self, _, key):
        self.releases.remove(self._draft(key))

    @route("GET", r"/releases/(\d+)/assets", "contents:read")
    def _assets(self, _, key):
        return [asset for asset in self.assets if asset["release"] == int(key)]

    @route("GET", r"/releases/assets/(\d+)", "contents:read")
    def _download_asset(self, _, key):
        """The bytes are on another host."""
        asset = one(self.assets, "id", key)
        tag = one(self.releases, "id", str(asset["release"]))["tag_name"]
        raise Refusal(302, "Found", {"Location": f"{self.uploads.url}/{REPO}/releases/download/{tag}/{asset['name']}"})

    @route("DELETE", r"/releases/assets/(\d+)", "contents:write")
    def _delete_asset(self, _, key):
        asset = one(self.assets, "id", key)
        self._draft(str(asset["release"]))
        self.assets.remove(asset)

    def _draft(self, key):
        release = one(self.releases, "id", key)
        assert release["draft"], "a published release was altered"
        return release

    def _change_release(self, release, fields):
        within(fields.get("body", ""), 125_000)
        if refusal := self._refusal_of(release | fields):
            if release["body"] == "":
                self.releases.remove(release)
            raise refusal
        release.update(fields)
        if not release["draft"]:
            assert release["tag_name"] not in self.published_with, "a tag was released twice"
            self.tags.setdefault(release["tag_name"], release["target_commitish"])
            self.published_with[release["tag_name"]] = self.files_of(release)
            self.latest = release["tag_name"] if fields.get("make_latest", "true") == "true" else self.latest
        return release

    def _refusal_of(self, release):
        if release["target_commitish"] == "f" * 40:
            return Refusal(403, "Resource not accessible by integration")
        if release["tag_name"] in self.reserved_tags and (self.refuses_reserved_drafts or not release["draft"]):
            error = {"code": "custom", "field": "tag_name", "message": "tag_name was used by an immutable release"}
            return Refusal(422, "Validation Failed", errors=[error])
        return None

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
