"""The issue form as GitHub posts it, and its attachments."""

from functools import partial
from pathlib import Path

import yaml

from builder.submissions.conversation import Conversation
from builder.submissions.trial import try_submission
from validator.manifest.feedstock import Feedstock

from support.stock import ROOT
from support.web import Web

FORMS = {name: ROOT / f".github/ISSUE_TEMPLATE/{name}.yml" for name in ("collection", "correction")}
FIELDS = {name: [f for f in yaml.safe_load(path.read_text())["body"] if "id" in f] for name, path in FORMS.items()}
USUAL = {"title": "Liver markers", "description": "Sets.", "maintainer": "The lab", "source": "Our screen"}


def _body(form, values):
    labels = {field["id"]: field["attributes"]["label"] for field in FIELDS[form]}
    labels |= {name: name.replace("_", " ").capitalize() for name in values.keys() - labels}
    return "\n\n".join(f"### {label}\n\n{values.get(name) or '_No response_'}" for name, label in labels.items())


def form_body(file, **values):
    """The issue's body. Values go by the IDs in the form's own file, and any other gets a heading of its name."""
    return _body("collection", USUAL | {"file": file} | values)


def correction_body(collection, **values):
    return _body("correction", {"collection": collection} | values)


def tried(stock, body):
    """The record of issue 7."""
    opener = partial(Feedstock.open, Path(stock.save().manifest.name), allow_private_hosts=True)
    return try_submission(7, "ada", Conversation(body), opener)


def rules_of_form(stock, url, **values):
    return [finding.rule for finding in tried(stock, form_body(url, **values)).report.findings]


class PublicWeb(Web):
    """Serves links that pass for public, to workflows that cannot say --allow-private-hosts.

    It is a proxy on loopback for a made-up host:

        with PublicWeb() as web:
            runner.environment |= web.environment
            _, event = github.open_issue(form_body(web.attach("markers.xlsx", data)))
    """

    HOST = "http://files.invalid"

    @property
    def environment(self):
        return {"HTTP_PROXY": self.url, "NO_PROXY": "127.0.0.1,localhost"}

    def serve(self, path, *answers):
        """Returns the public link. A proxy is asked for the whole of it."""
        super().serve(self.HOST + path, *answers)
        return self.HOST + path

    def attach(self, name, data):
        """Returns what GitHub puts into the field for a file that is dragged there."""
        return f"[{name}]({self.serve(f'/user-attachments/files/{len(self.routes) + 1}/{name}', data)})"
