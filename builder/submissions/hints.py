"""Words hints for someone who has only the form: its fields in place of flags.

The rules are given `AS_FORM`. The converter of tables writes its flags into its messages, so those
are reworded afterwards.
"""

import re
import shlex

from builder.importers.tables.choices import ChoiceNeeded
from builder.submissions.form import LABELS, OPTIONS, label
from validator.core.finding import Finding
from validator.core.phrasing import Phrasing
from validator.core.quoting import QUOTED, listing, quote


class FormPhrasing(Phrasing):
    """Speaks of fields by their headings in the form."""

    holder = "the form"
    json_report = "ask a maintainer"

    def field(self, name: str) -> str:
        """Returns the field's heading."""
        return label(name) if name in LABELS else super().field(name)

    def setting(self, name: str, value: str | bool) -> str:
        """Returns what to write, and under which heading."""
        if name == "has_descriptions":
            value = "descriptions" if value else "genes"
        return f"{quote(value, 400)} under {self.field(name)}"

    def value(self, name: str, value: str | bool) -> str:
        """Returns what to write in place of a wrong value, and under which heading."""
        return self.setting(name, value)


AS_FORM = FormPhrasing()

_IN_SHELL_QUOTES = r"""'[^']*'(?:"'"'[^']*')*"""
_SHELL_WORD = rf"{_IN_SHELL_QUOTES}|[\w@%+=:,./-]*[\w/]"
# What follows a flag may be its value, or just the next word of the sentence.
_VALUES = {
    "layout": rf"(?:{'|'.join(OPTIONS['layout'])})\b",
    "id": rf"(?:{'|'.join(OPTIONS['id'])})\b",
    "species": r"\d+",
    "encoding": r"[a-z]*[\d_-][\w-]*",
    "keep": rf"{_IN_SHELL_QUOTES}|[\w.-]+=[\w.-]*\w",
    **dict.fromkeys(("sheet", "set_column", "gene_column", "description_column"), _IN_SHELL_QUOTES),
}
_FLAGS = "|".join(
    rf"--{name.replace('_', '-')}(?![\w-])(?: (?:{value}))?" for name, value in _VALUES.items()
)
_PHRASES = {
    "--has-descriptions": AS_FORM.setting("has_descriptions", True),
    "--no-descriptions": AS_FORM.setting("has_descriptions", False),
    "Give --sheet": f"Under {label('sheet')}, write",
    "Another --set-column, beside the first,": f"A second line under {label('set_column')}",
    "give --set-column twice": f"write each on a line under {label('set_column')}",
    "give --keep several times": "write each on a line of its own",
    "and a value, in quotes:": "and a value, as in",
    "Leave that flag out.": f"Leave {label('sheet')} and {label('layout')} empty.",
    "Make them with feedstock genes.": "Check the species. A maintainer can add its gene files.",
    "Convert it with feedstock add.": "Attach the table itself, not packed into an archive.",
    "use feedstock add --layout wide": f'write "wide" under {label("layout")}',
    " To test with a server of your own, pass --allow-private-hosts.": "",
    ": see feedstock genes --help": "",
    ", or edit the other entry instead of adding one": "",
    f" to {AS_FORM.holder}": "",
    "Commit the file without LFS (gzip makes it small)": "Attach the file itself",
    "Remove one entry, or point": "Point",
    "For several, add an entry each.": "For several, open an issue each.",
}
_CONVERSION = r"feedstock add (?:" + _SHELL_WORD + r")(?: --layout (?P<layout>\w+))?"
# Quoted text is matched too, so that a flag within someone's cell or title stays as it is.
_WORDING = re.compile("|".join([*map(re.escape, _PHRASES), _CONVERSION, _FLAGS, QUOTED]))


def for_the_form(text: str) -> str:
    """Returns a message or a hint with the form's fields in place of flags and commands."""
    return _WORDING.sub(_reworded, text)


def _reworded(found: re.Match[str]) -> str:
    text = found[0]
    if text in _PHRASES:
        return _PHRASES[text]
    if text.startswith("feedstock add"):
        return AS_FORM.setting("layout", found["layout"]) if found["layout"] else label("layout")
    if not text.startswith("--"):
        return text
    flag, *value = shlex.split(text)
    name = flag.removeprefix("--").replace("-", "_")
    return AS_FORM.setting(name, value[0]) if value else label(name)


def finding_for_the_form(finding: Finding) -> Finding:
    """Returns the finding in the form's words."""
    texts = [finding.message, finding.hint]
    # Only these two are sure to be fields. A column may be headed "source" or "id" as well.
    for name in {"url", finding.field or "url"} & LABELS.keys():
        texts = [text.replace(quote(name), label(name)) for text in texts]
    return finding.reworded(*map(for_the_form, texts))


def answers_to(question: ChoiceNeeded) -> str:
    """Returns the hint that lists what can be written to settle an open question."""
    answers = [
        AS_FORM.setting(option.field, option.value)
        + (f" ({option.meaning})" if option.meaning else "")
        for option in question.options
    ]
    return f"Write {listing(answers, 12, 'or')}."
