"""Compares requests and replies with GitHub's own OpenAPI description, which `make peers` installs.

A request must fit it wholly. The fake's replies leave out fields that we do not read, so only their statuses and
the types of the fields that they have are checked.
"""

import json
import re
from functools import cache
from urllib.parse import parse_qsl, urlsplit

from jsonschema import Draft4Validator, validators

from support.commands import PEERS

DESCRIPTION = PEERS / "node_modules/@octokit/openapi/generated/api.github.com.json"
# Any request can meet a bad token, a missing permission or a rate limit. The description lists them only for some.
_ALWAYS_POSSIBLE = (401, 403)
_PAGING = ("page", "per_page")
# Replies that the schemas leave out, but that GitHub's docs or its users report: a pattern, by operation.
_KNOWN_GAPS = {
    "pulls/get": r"\.head\.repo: None ",  # The fork was deleted.
    "pulls/list": r"\.head\.repo: None ",
    "pulls/list-review-comments": r"\.line: None ",  # The comment is outdated.
    "repos/list-release-assets": r"\.state: 'starter' ",  # An upload broke off.
    "repos/update-release": "the status is 422",  # The tag is that of a deleted immutable release.
}
_KEYWORDS = Draft4Validator.VALIDATORS


def _or_null(keyword):
    """OpenAPI 3.0 adds `nullable` to JSON Schema."""

    def check(validator, wanted, value, schema):
        if not (value is None and schema.get("nullable")):
            yield from _KEYWORDS[keyword](validator, wanted, value, schema)

    return check


_Request = validators.extend(
    Draft4Validator, {key: _or_null(key) for key in ("type", "enum", "oneOf", "anyOf", "allOf")}
)
_Reply = validators.extend(_Request, {"required": lambda *_: (), "oneOf": _or_null("anyOf")})


@cache
def _description():
    return json.loads(DESCRIPTION.read_bytes())


def _resolved(item):
    if "$ref" not in item:
        return item
    _, _, kind, name = item["$ref"].split("/")
    return _description()["components"][kind][name]


@cache
def _operations(method):
    """Each one's pattern for the path. The most literal comes first, so /issues/comments wins over /issues/{number}."""
    found = []
    for template, methods in _description()["paths"].items():
        if operation := methods.get(method.lower()):
            pattern = template
            for parameter in map(_resolved, operation.get("parameters", [])):
                part = ".*" if parameter.get("x-multi-segment") else "[^/]+"
                pattern = pattern.replace(f"{{{parameter['name']}}}", part)
            found.append((len(re.sub(r"\{.*?\}", "", template)), re.compile(pattern), operation))
    return [(pattern, operation) for _, pattern, operation in sorted(found, key=lambda item: -item[0])]


def _operation(method, path):
    if method == "GET":
        # The description's prose allows this older path, which PyGithub uses.
        path = re.sub(r"^(/repos/[^/]+/[^/]+)/statuses/(\w+)$", r"\1/commits/\2/statuses", path)
    return next((operation for pattern, operation in _operations(method) if pattern.fullmatch(path)), None)


def _misfits(kind, schema, value):
    validator = kind(schema | {"components": _description()["components"]})
    return [f"{error.json_path}: {error.message[:300]}" for error in validator.iter_errors(value)]


def _json_schema(part):
    return _resolved(part).get("content", {}).get("application/json", {}).get("schema")


def request_faults(method, target, data):
    """What is wrong with a request for `target`, which is a path and its query."""
    url = urlsplit(target)
    if not (operation := _operation(method, url.path)):
        return ["GitHub has no such route"]
    faults = _query_faults(operation, dict(parse_qsl(url.query)))
    body = operation.get("requestBody", {})
    if (schema := _json_schema(body)) and (data or body.get("required")):
        fields = json.loads(data or "null")
        # The prose allows labels as a bare array.
        if operation["operationId"] == "issues/add-labels" and isinstance(fields, list):
            fields = {"labels": fields}
        faults += _misfits(_Request, schema, fields)
        # GitHub ignores a field that it does not know, so a mistyped one would go unnoticed.
        if known := _resolved(schema).get("properties"):
            faults += [f"there is no field {name}" for name in fields or {} if name not in known]
    return faults


def _query_faults(operation, query):
    known = {p["name"]: p for p in map(_resolved, operation.get("parameters", [])) if p["in"] == "query"}
    faults = [f"the parameter {name} is missing" for name in known if known[name].get("required") and name not in query]
    for name, text in query.items():
        if name in known:
            schema = _resolved(known[name]["schema"])
            is_literal = schema.get("type") in ("integer", "boolean") and re.fullmatch(r"\d+|true|false", text)
            faults += _misfits(_Request, schema, json.loads(text) if is_literal else text)
        # The prose allows pages of matching refs.
        elif not (name in _PAGING and operation["operationId"] == "git/list-matching-refs"):
            faults.append(f"there is no parameter {name}")
    return faults


def reply_faults(method, target, status, body):
    """What is wrong with the reply to a request."""
    operation = _operation(method, urlsplit(target).path)
    if not operation or status in _ALWAYS_POSSIBLE:
        return []
    if reply := operation["responses"].get(str(status)):
        schema = _json_schema(reply)
        faults = _misfits(_Reply, schema, body) if schema and not isinstance(body, bytes) else []
    else:
        faults = [f"the status is {status}, not one of {', '.join(operation['responses'])}"]
    gap = _KNOWN_GAPS.get(operation["operationId"])
    return [fault for fault in faults if not (gap and re.search(gap, fault))]
