"""Defines what a conversion asks. The terminal, the bot and Python only show these records."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from pydantic import Field

from builder.convert.options import Arguments, flags_of
from validator.core.errors import InputError
from validator.core.model import Model
from validator.core.phrasing import Phrasing
from validator.core.quoting import count, listing, quote
from validator.core.rule import Rule, Topic


class Preview(Model):
    """What came of trying an option."""

    sets: int
    first: list[tuple[str, int, list[str]]]
    """The first sets: each one's name, its number of genes, and its first genes."""
    warnings: list[str] = Field([])
    next_question: str | None = None
    """If there is one, its answer may still change the sets."""

    def __str__(self) -> str:
        shown = [
            f"{quote(name, 30)} with {', '.join(quote(gene, 20) for gene in genes)}"
            + (f" and {size - len(genes):,} more" if size > len(genes) else "")
            for name, size, genes in self.first
        ]
        sets = f"{count(self.sets, 'set')}: {'; '.join(shown)}" + "; …" * (self.sets > len(shown))
        return sets if self.sets else "no sets yet"


class Option(Model):
    """One answer, which has been tried."""

    arguments: Arguments
    """The keyword arguments that choose it. Each takes the place of an earlier one of its name."""
    meaning: str
    preview: Preview

    def worded(self, say: Phrasing) -> str:
        """Returns what to type for this answer, and what comes of it."""
        preview, then = self.preview, ""
        if preview.next_question:
            then = f". Then it asks: {preview.next_question}"
        elif preview.warnings:
            then = f". It warns: {preview.warnings[0]}"
        return f"{say.settings(flags_of(self.arguments))}  ({self.meaning}; {preview}{then})"


class Question(Model):
    """Something that the table leaves open, and that changes the sets."""

    id: str
    """It stays the same for the same matter, whatever the wording."""
    text: str
    options: list[Option]
    hint: str = ""
    """What else can be done."""
    ruled_out: list[tuple[Arguments, str]] = Field([])
    """Answers that were tried and fail, each with its cause."""
    others: dict[str, list[str]] = Field({})
    """By option: the columns or sheets that could serve too, but are in no answer."""

    def notes(self, say: Phrasing) -> Iterator[str]:
        """Yields what is to be said beside the options."""
        for arguments, cause in self.ruled_out:
            yield f"Tried {say.settings(flags_of(arguments))}, which fails: {cause}"
        for name, values in self.others.items():
            yield f"{say.field(name)} can also be {listing(map(quote, values), 30, 'or')}."
        yield from filter(None, [self.hint])


class QuestionsError(InputError):
    """The table can be read in several ways. `questions` says what must be answered first."""

    def __init__(self, message: str, hint: str, questions: Sequence[Question]) -> None:
        super().__init__(message, hint)
        self.questions = list(questions)

    def __str__(self) -> str:
        return "\n".join([self.message, self.hint, *self.details])


def asking(question: Question, say: Phrasing) -> QuestionsError:
    """Returns the error that shows a question where nobody can answer it."""
    options = question.options
    lead = "Say what is meant, with one of these:" if options[1:] else "If that is meant, add:"
    lines = [lead, *(f"  {option.worded(say)}" for option in options)] if options else []
    hint, *details = [*lines, *question.notes(say)] or ["Check the table."]
    error = QuestionsError(question.text, hint, [question])
    error.details = details
    return error


Offer = tuple[Arguments, str]
"""An answer that is still to be tried, and its meaning. Its `keep` adds to the earlier ones."""


@dataclass(frozen=True)
class Problem:
    """Something that a conversion's user must know, and the answers that may settle it."""

    message: str
    hint: str = ""
    offers: Sequence[Offer] = ()
    stops: bool = False
    """Whether it is a question. Otherwise it is a warning."""
    about: str = ""
    """The ID of the question. A check's own is added to the name of its rule."""
    others: Mapping[str, list[str]] = field(default_factory=dict)


def warning(name: str, *, what: str, remedy: str) -> str:
    """Declares a rule, which docs/rules.md then lists. Returns the `about` of its problems."""
    return Rule(name, "warning", Topic.CONVERTING, what, remedy).name
