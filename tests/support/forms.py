"""The issue form as GitHub posts it, and its attachments."""

from functools import partial

import yaml

from builder.submissions.trial import try_submission
from validator.manifest.feedstock import Feedstock

from support.stock import ROOT
from support.web import Web

FORM = ROOT / ".github/ISSUE_TEMPLATE/collection.yml"
FIELDS = [field for field in yaml.safe_load(FORM.read_text())["body"] if "id" in field]
USUAL = {"title": "Liver markers", "description": "Sets.", "maintainer": "The lab", "source": "Our screen"}


def form_body(url, **values):
    """The issue's body. Values go by the IDs in the form's own file, and None leaves one empty."""
    values = USUAL | {"url": url} | values
    assert values.keys() <= {field["id"] for field in FIELDS}
    return "\n\n".join(
        f"### {field['attributes']['label']}\n\n{values.get(field['id']) or '_No response_'}" for field in FIELDS
    )


def tried(stock, body):
    """The record of issue 7."""
    return try_submission(7, body, partial(Feedstock.open, stock.save().manifest, allow_private_hosts=True))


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
