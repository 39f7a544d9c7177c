"""Tries a submission: drafts what `add`, `update` or `remove` would write, and writes nothing."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NoReturn

from builder.authoring.add import add_entry
from builder.authoring.checking import sound_manifest
from builder.authoring.downloads import downloading_once
from builder.authoring.draft import Draft
from builder.authoring.edit import DESCRIBING, edit_entry
from builder.authoring.lookup import find_entry
from builder.authoring.remove import remove_entry
from builder.authoring.tables import Dialogue
from builder.authoring.update import update_entry
from builder.convert.converted import Converted
from builder.convert.options import Options
from builder.convert.questions import Question, QuestionsError, asking
from builder.submissions import likeness
from builder.submissions.conversation import Conversation
from builder.submissions.form import read_form
from builder.submissions.given_sets import GivenSets, fetch
from builder.submissions.phrasing import AS_REPLY
from builder.submissions.record import Submission
from builder.submissions.replay import Said, replay
from builder.submissions.values import AFRESH, COLLECTION, FILE, REASON, SEPARATE, Values
from validator.bot.changed_sets import as_comparison
from validator.core.errors import InputError
from validator.core.finding import Finding, storable
from validator.core.general_rules import INTERNAL_FAILURE, INVALID_GENE_FILES, INVALID_SETTINGS
from validator.core.location import NOWHERE
from validator.core.quoting import listing
from validator.core.refusal import RefusedError
from validator.core.report import Report, SetComparison
from validator.core.rule import Rule, RuleError, Topic, rule_named
from validator.manifest.feedstock import Feedstock
from validator.manifest.manifest import Manifest

UNCLEAR_SUBMISSION = Rule(
    "unclear-submission",
    "error",
    Topic.FIELDS,
    what="The form is incomplete, or its table cannot be converted as the form says",
    remedy="Answer the bot, or edit the issue as the hint says",
)
CONVERSION_WARNING = Rule(
    "conversion-warning",
    "warning",
    Topic.CONVERTING,
    what="What the form's answer calls each of the other warnings here",
    remedy="Reply as the hint says, or leave it if the sets are right",
)

_NEEDED = (FILE, "title", "description", "maintainer", "source")
_HOW_TO_GIVE_IT = 'Edit the issue, or reply "/set file" and drag the file behind those words.'
_NOTHING_FOUND = Report(ok=True, findings=[], collections=[])


def try_submission(
    issue: int, author: str, conversation: Conversation, open_feedstock: Callable[[], Feedstock]
) -> Submission:
    """Checks an issue against the checkout in the current folder."""
    said = Said({})
    with TemporaryDirectory() as folder, downloading_once(open_feedstock()) as feedstock:

        def attempt(values: Values) -> dict[str, Any]:
            return _Trial(feedstock, issue, Path(folder), values).run()

        try:
            form = read_form(conversation.body)
        except InputError as error:
            found: dict[str, Any] = {"report": _report_of(error)}
        else:
            said = replay(
                form, conversation.replies, lambda values: attempt(values).get("question")
            )
            found = attempt(said.values)
    if change := found.get("change"):
        why = said.values.get(REASON) or ""
        found["change"] = change.model_copy(update={"asked_by": author, "why": why})
    answers = list(map(storable, said.in_force()))
    return Submission(
        issue=issue, body_sha256=conversation.sha256, answers=answers, lapsed=said.lapsed, **found
    )


@dataclass
class _Trial:
    """One run with one version of the values."""

    feedstock: Feedstock
    issue: int
    folder: Path
    values: Values
    found: dict[str, Any] = field(default_factory=dict)
    """The fields of the record."""
    given: GivenSets | None = None
    draft: Draft | None = None

    def run(self) -> dict[str, Any]:
        """Returns what there is to record."""
        try:
            manifest = sound_manifest(self.feedstock, "checked")
            report = self._change(manifest) if self.values.get(COLLECTION) else self._add(manifest)
        except RefusedError as refusal:
            self.found.pop("question", None)
            report = refusal.report
        except InputError as error:
            question = error.questions[0] if isinstance(error, QuestionsError) else None
            self.found["question"], report = question, _report_of(error)
        findings = list(map(self._as_shown, report.findings))
        if any(map(self._is_the_feedstocks, report.findings)):
            message = "The feedstock has faults of its own."
            findings.insert(0, INTERNAL_FAILURE.finding(message, "A maintainer should fix them."))
        # What was understood says the same in the form's own words.
        reviews = [review.model_copy(update={"conversion": None}) for review in report.reviews]
        return self.found | {
            "report": report.model_copy(update={"findings": findings, "reviews": reviews})
        }

    def _add(self, manifest: Manifest) -> Report:
        values, species = self.values, self.values.get("species")
        if missing := [name for name in _NEEDED if not values.get(name)]:
            _ask(*missing)
        if values.get(REASON):
            _ask(COLLECTION)
        title = values["title"]
        if question := likeness.about_its_title(manifest, title, species):
            raise asking(question, AS_REPLY)
        given = self._fetch(title)
        fields, options = self._fields() | {"species": species}, self._options()
        added = add_entry(
            self.feedstock,
            given.path_or_url,
            fields,
            options,
            lambda name, *_: _ask(name),
            Dialogue(AS_REPLY, tell=self._tell),
            list_name=title,
            file_name=given.name,
            link=given.link,
            write=self._keep,
        )
        assert self.draft
        is_alike = likeness.about_its_sets(self.feedstock, manifest, self.draft.new, added.report)
        if is_alike and not values.get(SEPARATE):
            raise asking(is_alike, AS_REPLY)
        self.found["change"] = self.draft.change("add", title, added.report.collections[0].species)
        return added.report

    def _change(self, manifest: Manifest) -> Report:
        """Corrects or withdraws a collection."""
        values, feedstock, fields = self.values, self.feedstock, self._fields()
        name, species, reason = values[COLLECTION], values.get("species"), values.get(REASON)
        entry, report = find_entry(manifest, name, species), _NOTHING_FOUND
        old = {field: manifest.text(entry, field) for field in (*DESCRIBING, "species")}
        if reason and (values.get(FILE) or fields):
            message = "It both withdraws the collection and changes it."
            raise InputError(
                message, 'Edit the issue. To keep the collection, reply "/unset reason".'
            )
        if reason and len(manifest) == 1:
            message = "This is the feedstock's only collection, and a release cannot be empty."
            raise InputError(message, 'Reply "/recheck" once it has another.')
        if reason:
            remove_entry(feedstock, name, species, reason, self._keep)
        elif values.get(FILE):
            report = self._update_or_ask(name, old["title"], entry)
        elif self._options().given:
            raise InputError("The table was not kept, so it cannot be read anew.", _HOW_TO_GIVE_IT)
        elif fields:
            report = edit_entry(feedstock, name, species, fields, AS_REPLY, self._keep)[1]
        change = self.draft and self.draft.change(
            "withdraw" if reason else "correct", old["title"], old["species"]
        )
        if not (change and change.files):
            hint = "Give new gene sets, a new value for a field, or a reason to withdraw it."
            raise InputError("It changes nothing: the collection is like that already.", hint)
        self.found["change"] = change
        self.found["edits"] = [(f, old[f], new) for f, new in fields.items() if new != old[f]]
        return report

    def _update_or_ask(self, name: str, title: str, entry: int) -> Report:
        """Offers to read the file afresh, where that gets further than the recorded conversion."""
        try:
            return self._update(name, title, entry)
        except InputError as error:
            has_record = "conversion" in self.feedstock.manifest().fields(entry)
            if self.values.get(AFRESH) or not has_record:
                raise
            afresh = _Trial(
                self.feedstock, self.issue, self.folder, self.values | {AFRESH: True}
            ).run()
            if not (afresh.get("change") or afresh.get("question")):
                raise
            option = likeness.option({AFRESH: True}, "read it without the first table's options")
            question = Question(id=AFRESH, text=error.message, options=[])
            question = error.questions[0] if isinstance(error, QuestionsError) else question
            widened = question.model_copy(update={"options": [*question.options, option]})
            raise asking(widened, AS_REPLY) from None

    def _update(self, name: str, title: str, entry: int) -> Report:
        given = self._fetch(title)
        updated = update_entry(
            self.feedstock,
            name,
            self.values.get("species"),
            given.path_or_url,
            self._fields(),
            self._options(),
            Dialogue(AS_REPLY, tell=self._tell),
            afresh=bool(self.values.get(AFRESH)),
            forget=[name for name, value in self.values.items() if value is None],
            file_name=given.name,
            link=given.link,
            write=self._keep,
        )
        self.found["comparison"] = (
            as_comparison(entry, updated.changes)
            if updated.changes
            else SetComparison(entry=entry, obstacle=updated.obstacle)
        )
        return updated.report

    def _fields(self) -> dict[str, Any]:
        return {name: self.values[name] for name in DESCRIBING if self.values.get(name)}

    def _options(self) -> Options:
        names = Options.model_fields.keys() - {"species"}
        return Options.of({name: self.values.get(name) for name in names}, AS_REPLY)

    def _fetch(self, title: str) -> GivenSets:
        self.given = fetch(
            self.values[FILE], self.feedstock.network, self.folder, title, self.issue
        )
        return self.given

    def _keep(self, draft: Draft) -> list[str]:
        self.draft = draft
        return []

    def _tell(self, lines: list[str], converted: Converted | None) -> None:
        self.found.setdefault("understood", []).extend(map(storable, lines))
        if converted and converted.usual:
            self.found["understood"].pop()
            text = "Most people take only a part of such a table."
            self.found["question"] = Question(id="usual", text=text, options=[converted.usual])

    def _is_submitted(self, file: str | None) -> bool:
        return self.given is not None and file == self.given.path_or_url

    def _is_the_feedstocks(self, finding: Finding) -> bool:
        """Tells an error that nothing in the issue can mend."""
        is_elsewhere = finding.file is not None and not self._is_submitted(finding.file)
        is_its = is_elsewhere or finding.breaks(INVALID_GENE_FILES, INVALID_SETTINGS)
        return finding.severity == "error" and is_its

    def _as_shown(self, finding: Finding) -> Finding:
        """Returns the finding with the file as its author knows it."""
        if (rule := rule_named(finding.rule)) and rule.topic is Topic.CONVERTING:
            return CONVERSION_WARNING.finding(finding.message, finding.hint)
        if self.given and self._is_submitted(finding.file):
            return finding.in_file(self.given.name)
        if finding.severity != "error" and (finding.file or "").endswith(".json"):
            return finding.at(NOWHERE).in_file(None)
        return finding


def _ask(*names: str) -> NoReturn:
    hint = _HOW_TO_GIVE_IT if names[0] == FILE else f"Reply {AS_REPLY.setting(names[0], '…')}."
    raise InputError(f"There is no {listing(map(AS_REPLY.field, names), last='or')} yet.", hint)


def _report_of(error: InputError) -> Report:
    finding = UNCLEAR_SUBMISSION.finding(error.message, " ".join([error.hint, *error.details]))
    findings = [error.finding if isinstance(error, RuleError) else finding]
    return Report(ok=False, findings=findings, collections=[])
