"""The expressions of GitHub's workflows, as far as ours use them. Anything else fails the test."""

import json
import re

_TOKEN = re.compile(r"\s*('(?:[^']|'')*'|[\w.*-]+|==|!=|&&|\|\||[!(),])")
_STATUS_FUNCTION = re.compile(r"\b(success|failure|always|cancelled)\(")
_LITERALS = {"true": True, "false": False, "null": None}


def as_text(value):
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else str(value)


def filled(template, context):
    """A text with each ${{ }} replaced."""
    return re.sub(r"(?s)\$\{\{(.*?)\}\}", lambda found: as_text(evaluate(found[1], context)), as_text(template))


def holds(condition, context, succeeded, failed):
    """Whether a job or a step runs. Unless its condition asks about the status, all before must have succeeded."""
    text = as_text(True if condition is None else condition).strip().removeprefix("${{").removesuffix("}}")
    if not (succeeded or _STATUS_FUNCTION.search(text)):
        return False
    statuses = {"success": lambda: succeeded, "failure": lambda: failed, "always": lambda: True, "cancelled": bool}
    return _is_true(evaluate(text, context, statuses))


def evaluate(text, context, functions=()):
    tokens = _TOKEN.findall(text)
    assert "".join("".join(tokens).split()) == "".join(text.split()), f"not understood: {text}"
    parser = _Parser(tokens, context, _FUNCTIONS | dict(functions))
    value = parser.either()
    assert not parser.tokens, f"not understood: {text}"
    return value


def _is_true(value):
    return isinstance(value, dict | list) or bool(value)


def _equal(one, other):
    """Text is compared without regard to case, and null is like an empty text."""
    return as_text(one).lower() == as_text(other).lower()


def _contains(whole, part):
    if isinstance(whole, list):
        return any(_equal(item, part) for item in whole)
    return as_text(part).lower() in as_text(whole).lower()


_FUNCTIONS = {
    "startswith": lambda text, start: as_text(text).lower().startswith(start.lower()),
    "contains": _contains,
    "fromjson": json.loads,
    "format": lambda template, *values: template.format(*map(as_text, values)),
}


def _look_up(value, names):
    for at, name in enumerate(names):
        if name == "*":
            return [_look_up(item, names[at + 1 :]) for item in value or []]
        value = value.get(name) if isinstance(value, dict) else None
    return value


class _Parser:
    def __init__(self, tokens, context, functions):
        self.tokens, self.context, self.functions = tokens, context, functions

    def takes(self, token):
        return self.tokens[:1] == [token] and self.tokens.pop(0)

    def either(self):
        value = self.both()
        while self.takes("||"):
            other = self.both()
            value = value if _is_true(value) else other
        return value

    def both(self):
        value = self.comparison()
        while self.takes("&&"):
            other = self.comparison()
            value = other if _is_true(value) else value
        return value

    def comparison(self):
        value = self.term()
        if sign := self.takes("==") or self.takes("!="):
            return _equal(value, self.term()) == (sign == "==")
        return value

    def term(self):
        token = self.tokens.pop(0)
        if token == "!":
            return not _is_true(self.term())
        if token == "(":
            value = self.either()
            assert self.takes(")")
            return value
        if token.startswith("'"):
            return token[1:-1].replace("''", "'")
        if self.takes("("):
            arguments = []
            while not self.takes(")"):
                arguments.append(self.either())
                self.takes(",")
            return self.functions[token.lower()](*arguments)
        if token in _LITERALS or token.isdigit():
            return _LITERALS[token] if token in _LITERALS else int(token)
        assert token.partition(".")[0] in self.context, f"there is no context for {token} here"
        return _look_up(self.context, token.split("."))
