"""Finds the sets with some words. The page has words.js."""

import re

from builder.query.records import Index
from validator.core.errors import InputError
from validator.core.quoting import quote

_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho "
    "sigma sigma tau upsilon phi chi psi omega"
)
_GREEK = dict(enumerate(_NAMES.split(), ord("α")))


def sets_with_each_word(index: Index, text: str) -> list[set[int]]:
    """Returns the sets that have a word in their name or description, for each word."""
    indexed = f"*?{re.escape(index.word_characters)}"
    words = set(re.findall(f"[α-ω{indexed}]+", text.lower()))
    if not words:
        raise InputError(
            f"{quote(text)} has no word to look for.", "Only ASCII letters and digits are indexed."
        )
    holders = {word: _with_word(index, word) for word in words}
    greek = [word for word in words if not word.isascii()]
    # The index lacks Greek letters, so read the sets that have the rest of the text.
    if greek and (rest := re.findall("[a-z0-9]+", text.lower())):
        numbers = sorted(set.intersection(*map(index.with_word, rest)))
        for number, found in zip(numbers, index.details(numbers), strict=True):
            about = f"{found.name} {found.description}".lower().replace("-", "")
            for word in greek:
                if word.replace("-", "") in about:
                    holders[word].add(number)
    return list(holders.values())


def _with_word(index: Index, word: str) -> set[int]:
    """Returns the sets with the word, or with all its parts: "t-cell" also finds "T cell"."""
    found = set[int]().union(*map(index.with_word, _spellings(word)))
    parts = [part.translate(_GREEK) for part in re.findall("[α-ω]|[^α-ω-]+", word)]
    if parts and parts != [word]:
        found |= set.intersection(*map(index.with_word, parts))
    return found


def _spellings(word: str) -> set[str]:
    """Spells "nf-κb" as nf-kappab, nfkappab, nf-kb and nfkb. A lone letter is only named."""
    if word.isascii():
        return {word}
    forms = {word.translate(_GREEK)}
    if re.search("[a-z]", word):
        forms.add(word.translate({letter: name[0] for letter, name in _GREEK.items()}))
    return forms | {form.replace("-", "") for form in forms}
