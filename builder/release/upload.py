"""Carries out a plan: draft, upload, check, publish.

Each step starts from what is there, so any may be repeated.
"""

import logging
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from github import GithubException, UnknownObjectException
from github.GitRelease import GitRelease
from github.GitReleaseAsset import GitReleaseAsset

from builder.release.contents import Contents
from builder.release.plan import Plan
from builder.release.record import Record
from validator.core.errors import InputError, ServiceError
from validator.core.progress import progress
from validator.core.quoting import listing, quote
from validator.io.github import GitHub, Unsettled, rate_limit_seconds

_MOST_RESERVED_TAGS = 400

_log = logging.getLogger(__name__)


class _TagReserved(Exception):
    """The tag was once that of an immutable release, so it can never be used again."""


@dataclass
class Publisher:
    """Makes one planned release."""

    github: GitHub
    contents: Contents
    plan: Plan
    commit: str | None
    """What to tag. None stands for the tip of the default branch."""

    def run(self) -> GitRelease:
        """Uploads what the draft lacks, publishes it, and returns the release."""
        retry = self.github.retry
        draft = self._under_a_free_tag("create the draft", self._draft)
        finished = retry("list the draft's files", lambda: self._finished(draft))
        waiting = [name for name in self.contents.assets if name not in finished]
        uploader = self.github.for_uploads(draft)
        with progress("Uploading", len(waiting)) as advance:
            for name in waiting:
                retry(f"upload {name}", partial(self._upload, draft, uploader, name, set()))
                advance()
        return self._under_a_free_tag("publish the release", lambda: self._publish(draft))

    def _under_a_free_tag(self, doing: str, step: Callable[[], GitRelease]) -> GitRelease:
        """Runs `step`, and moves the plan on to the next tag for as long as its own is reserved.

        No request lists the reserved tags: only a refused write shows one.
        """
        for _ in range(_MOST_RESERVED_TAGS):
            with suppress(_TagReserved):
                return self.github.retry(doing, step)
            if self.plan.is_tag_given:
                break
            _log.info(
                "The tag %s is reserved by a deleted release. Trying the next.", self.plan.tag
            )
            self.plan = self.plan.with_next_tag()
        raise InputError(
            f"GitHub has reserved the tag {quote(self.plan.tag)}, or those before it, "
            "for immutable releases that were deleted.",
            "Give --tag one that has never been used.",
        )

    @property
    def _body(self) -> str:
        return f"{self.contents.record.marker()}\n{self.plan.notes}"

    def _draft(self) -> GitRelease:
        repo, tag, kept = self.github.repo, self.plan.tag, None
        for release in sorted(repo.get_releases(), key=lambda release: release.id):
            record = Record.in_notes(release.body)
            if not (release.draft and record and release.tag_name == tag):
                continue
            # GitHub may give no checksum for an asset, so a draft of other files is not trusted by
            # sizes.
            if kept is None and record.upload == self.contents.record.upload:
                kept = release
            else:
                self.github.pace()
                with suppress(UnknownObjectException):
                    release.delete_release()
        return kept or self._at_commit(
            lambda target: repo.create_git_release(
                tag, tag, self._body, draft=True, target_commitish=target, make_latest="false"
            )
        )

    def _at_commit(self, write: Callable[[str], GitRelease]) -> GitRelease:
        """Calls `write` with our commit, or with the default branch if GitHub refuses that.

        The Actions token may not tag a commit whose workflows differ from the default branch's.
        """
        if self.commit:
            try:
                return self._write_release(write, self.commit)
            except GithubException as error:
                if error.status not in (403, 404) or rate_limit_seconds(error) is not None:
                    raise
                _log.info(
                    "GitHub refuses a release at commit %s. Trying the default branch.",
                    self.commit[:7],
                )
                self.commit = None
        return self._write_release(write, self.github.repo.default_branch)

    def _write_release(self, write: Callable[[str], GitRelease], target: str) -> GitRelease:
        self.github.pace()
        try:
            return write(target)
        except GithubException as error:
            if error.status == 422 and "immutable release" in str(error.data).lower():
                raise _TagReserved from None
            raise

    def _is_whole(self, asset: GitReleaseAsset) -> bool:
        ours = self.contents.assets.get(asset.name)
        if ours is None or asset.state != "uploaded" or asset.size != ours.size:
            return False
        # Asking for `asset.digest` would fetch the asset again where the field is absent.
        return asset._rawData.get("digest") in (None, f"sha256:{ours.sha256}")

    def _finished(self, draft: GitRelease) -> set[str]:
        """Names the draft's whole files, and deletes the rest, such as a failed upload's."""
        if not self.github.repo.get_release(draft.id).draft:
            raise ServiceError(
                f"Someone else published {quote(self.plan.tag)} while its files "
                "were being uploaded.",
                "If files are missing from it, delete that release and run this command again.",
            )
        finished: set[str] = set()
        for asset in list(draft.get_assets()):
            if self._is_whole(asset) and asset.name not in finished:
                finished.add(asset.name)
            else:
                self.github.pace()
                with suppress(UnknownObjectException):
                    asset.delete_asset()
        return finished

    def _upload(self, draft: GitRelease, uploader: GitRelease, name: str, tried: set[str]) -> None:
        if name in tried and name in self._finished(draft):
            return
        tried.add(name)
        self.github.pace()
        try:
            path = str(self.contents.assets[name].path)
            asset = uploader.upload_asset(path, content_type="application/octet-stream", name=name)
        except GithubException as error:
            if error.status == 422 and "already_exists" in str(error.data):
                raise Unsettled("an earlier try has taken the name") from None
            raise
        if not self._is_whole(asset):
            raise Unsettled("what arrived is not what was built")

    def _publish(self, draft: GitRelease) -> GitRelease:
        release = self.github.repo.get_release(draft.id)
        assets = list(release.get_assets())
        whole = {asset.name for asset in assets if self._is_whole(asset)}
        if wrong := sorted(({asset.name for asset in assets} | set(self.contents.assets)) - whole):
            raise ServiceError(
                f"On GitHub, {listing(map(quote, wrong))} is missing or not as it was built.",
                "Run the command again: it mends the draft.",
            )
        if not release.draft:
            return release
        latest = "true" if self.plan.make_latest else "false"
        return self._at_commit(
            lambda target: release.update_release(
                self.plan.tag,
                self._body,
                draft=False,
                tag_name=self.plan.tag,
                target_commitish=target,
                make_latest=latest,
            )
        )
