"""Picks the sets that a question allows, and describes those that it shows."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

from builder.database.reader import Reader
from builder.query.records import FoundSet, Index, Question


def chosen_sets(database: Reader, question: Question, sizes: Sequence[int]) -> set[int]:
    """Returns the sets of the chosen collections whose size is within the bounds."""
    numbers = chain(*(one.sets for one in database.collections_called(question.collections)))
    if not question.min_size and question.max_size is None:
        return set(numbers)
    return {number for number in numbers if question.allows_size(sizes[number])}


def described(index: Index, question: Question, numbers: list[int]) -> list[FoundSet]:
    """Describes these sets, with their genes if those were asked for."""
    found = index.details(numbers)
    if not question.members:
        return found
    return [
        replace(details, members=sorted(members))
        for details, members in zip(found, index.members(numbers), strict=True)
    ]
