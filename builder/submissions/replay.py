"""Works out a submission's values from its body and its replies, in the order they were written."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

from builder.convert.options import flags_of
from builder.convert.questions import Question
from builder.submissions.commands import Command
from builder.submissions.conversation import Reply
from builder.submissions.phrasing import AS_REPLY
from builder.submissions.record import key_of
from builder.submissions.values import Values
from validator.core.quoting import quote, shortened


@dataclass
class Said:
    """What a submission comes to."""

    values: Values
    """What was taken back with /unset is None here."""
    by_reply: dict[str, str] = field(default_factory=dict)
    """The names that replies gave a value, each with the meaning of its /answer, if any."""
    lapsed: list[str] = field(default_factory=list)

    def in_force(self) -> Iterator[str]:
        """Words the replies that still count."""
        for meaning in dict.fromkeys(self.by_reply.values()):
            names = [name for name, its in self.by_reply.items() if its == meaning]
            given = {name: self.values[name] for name in names if self.values[name] is not None}
            if meaning:
                yield f"{meaning[0].upper()}{meaning[1:]}: {AS_REPLY.settings(flags_of(given))}"
            else:
                yield from (AS_REPLY.setting(*flag) for flag in flags_of(given))
                yield from (quote(f"/unset {n.replace('_', '-')}") for n in names if n not in given)


def replay(
    form: Values, replies: Sequence[Reply], asked: Callable[[Values], Question | None]
) -> Said:
    """Applies each reply. An answer counts only while its question is what would be `asked` there.

    Of several answers to one question, the last takes the place of the first.
    """
    said, applied = Said(dict(form)), set()
    last = {r.question: c.value for r in replies for c in r.commands if c.word == "answer"}
    for reply in replies:
        question = None
        if reply.question and reply.question not in applied:
            question = asked(said.values)
        if question and key_of(question) == reply.question:
            applied.add(reply.question)
            option = question.options[last[reply.question] - 1]
            said.values |= option.arguments
            said.by_reply |= dict.fromkeys(option.arguments, shortened(option.meaning, 150))
        _apply(said, [command for command in reply.commands if command.word != "answer"])
    said.lapsed = [f'"/answer {number}"' for key, number in last.items() if key not in applied]
    return said


def _apply(said: Said, commands: Sequence[Command]) -> None:
    """Conditions add up. Any other list is replaced by the lines of one comment."""
    named: set[str] = set()
    for command in commands:
        name, value, before = command.name, command.value, said.values.get(command.name) or []
        if name == "keep" and value:
            value = [*(old for old in before if _limit_on(old) != _limit_on(value[0])), *value]
        elif isinstance(value, list) and name in named:
            value = [*before, *value]
        said.values[name], said.by_reply[name] = value, ""
        named.add(name)


def _limit_on(condition: str) -> str:
    """Returns what "padj<0.05" and "padj < 0.1" share, so that one replaces the other."""
    return re.sub(r"(?<=[<>])=?[^<>]*$", "", condition.replace(" ", "").lower())
