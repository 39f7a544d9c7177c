"""Words hints for someone who has only the form: its fields in place of flags and commands."""

import re
from collections.abc import Iterable

from builder.submissions.form import LABELS, label
from validator.core.finding import Finding
from validator.core.phrasing import Phrasing, Value
from validator.core.quoting import QUOTED, listing, quote
from validator.tables.choices import Question


class FormPhrasing(Phrasing):
    """Speaks of fields by their headings in the form."""

    holder = "the form"
    json_report = "ask a maintainer"
    converts = True

    def field(self, name: str) -> str:
        """Returns the field's heading."""
        return label(name) if name in LABELS else super().field(name)

    def setting(self, name: str, value: Value) -> str:
        """Returns what to write, and under which heading."""
        if name == "has_descriptions":
            value = "descriptions" if value else "genes"
        elif name == "drop_unknown":
            value = "drop"
        return f"{quote(value, 400)} under {self.field(name)}"

    def settings(self, flags: Iterable[tuple[str, Value]]) -> str:
        """Returns what to write under several headings."""
        return listing((self.setting(name, value) for name, value in flags), 20)

    def repeat(self, name: str) -> str:
        """Says that each value has a line."""
        return f"write each on a line under {self.field(name)}"

    def conversion(self, path_or_url: str, layout: str | None = None) -> str:
        """Returns what to write to have a table converted."""
        return self.setting("layout", layout) if layout else "the table itself, in no archive"

    def value(self, name: str, value: str | bool) -> str:
        """Returns what to write in place of a wrong value, and under which heading."""
        return self.setting(name, value)


AS_FORM = FormPhrasing()

# Readers and downloads know nothing of who reads their hints, and some of those assume a checkout.
_PHRASES = {
    "Make them with feedstock genes.": "Check the species. A maintainer can add its gene files.",
    " To test with a server of your own, pass --allow-private-hosts.": "",
    ": see feedstock genes --help": "",
    ", or edit the other entry instead of adding one": "",
    f" to {AS_FORM.holder}": "",
    "Commit the file without LFS (gzip makes it small)": "Attach the file itself",
    "Remove one entry, or point": "Point",
    "For several, add an entry each.": "For several, open an issue each.",
}
# Quoted text is matched too, so that someone's cell or title stays as it is.
_WORDING = re.compile("|".join([*map(re.escape, _PHRASES), QUOTED]))


def finding_for_the_form(finding: Finding) -> Finding:
    """Returns the finding in the form's words."""
    texts = [finding.message, finding.hint]
    # Only these two are sure to be fields. A column may be headed "source" or "id" as well.
    for name in {"url", finding.field or "url"} & LABELS.keys():
        texts = [text.replace(quote(name), label(name)) for text in texts]
    return finding.reworded(*(_WORDING.sub(lambda m: _PHRASES.get(m[0], m[0]), t) for t in texts))


def answers_to(question: Question) -> str:
    """Returns the hint that lists what can be written to settle an open question."""
    answers = "; or ".join(option.worded(AS_FORM) for option in question.options)
    return " ".join(filter(None, [answers and f"Write {answers}.", question.hint]))
