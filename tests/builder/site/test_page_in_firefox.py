"""A search in Debian's Firefox, driven by its own protocol, Marionette.

Playwright cannot drive this build: each of its tabs needs emulation.setMediaFeaturesOverride, which Firefox ESR lacks.
"""

import json
import os
import socket
import subprocess
import time

import pytest

from support.browsing import enriched
from support.commands import need_program

# Any free port, and no request to a host but loopback.
PREFERENCES = {"marionette.port": 0, "network.dns.disabled": True, "network.proxy.type": 0}


class Firefox:
    def __init__(self, stream):
        self.stream = stream
        self.receive()
        self.call("NewSession")
        self.call("SetTimeouts", implicit=30_000)

    def receive(self):
        length = b""
        while (digit := self.stream.read(1)).isdigit():
            length += digit
        return json.loads(self.stream.read(int(length)))

    def call(self, command, **values):
        message = json.dumps([0, 1, f"WebDriver:{command}", values]).encode()
        self.stream.write(b"%d:%s" % (len(message), message))
        self.stream.flush()
        *_, error, result = self.receive()
        assert error is None
        return result

    def find(self, selector):
        """Waits for at least one."""
        return [id for one in self.call("FindElements", using="css selector", value=selector) for id in one.values()]

    def click(self, selector):
        self.call("ElementClick", id=self.find(selector)[0])

    def texts(self, selector):
        return [self.call("GetElementProperty", id=id, name="textContent")["value"] for id in self.find(selector)]


@pytest.fixture
def firefox(tmp_path):
    need_program("firefox", "firefox-esr")
    lines = [f'user_pref("{name}", {json.dumps(value)});\n' for name, value in PREFERENCES.items()]
    (tmp_path / "user.js").write_text("".join(lines))
    command = ["firefox", "--headless", "--marionette", "--no-remote", "--profile", tmp_path]
    with subprocess.Popen(command, env=os.environ | {"HOME": str(tmp_path)}) as process:
        try:
            port, deadline = tmp_path / "MarionetteActivePort", time.monotonic() + 120
            while not (port.exists() and port.read_text()):
                assert process.poll() is None
                assert time.monotonic() < deadline
                time.sleep(0.1)
            address = ("127.0.0.1", int(port.read_text()))
            with socket.create_connection(address, timeout=120) as line, line.makefile("rwb") as stream:
                yield Firefox(stream)
        finally:
            process.terminate()


def test_firefox_searches_opens_a_set_and_follows_its_link(firefox, host, database):
    expected = enriched(database, "HLA-A 672")["sets"]
    firefox.call("Navigate", url=host.address)
    firefox.call("ElementSendKeys", id=firefox.find("#genes")[0], text="HLA-A 672")
    assert firefox.find(".welcome")
    firefox.click("[type=submit]")
    assert firefox.texts(".set-name") == [found["name"] for found in expected]
    shown = [float(text) for text in firefox.texts("td[data-column=p]")]
    assert shown == pytest.approx([found["pvalue"] for found in expected], rel=0.05)
    assert set(host.statuses("_gene2set.tsv")) == {206}
    firefox.click(".set-name")
    genes = ["HLA-A", "BAX", "GS1-24F4.2", "TP53"]
    assert firefox.texts("#set[open] .genes li") == genes
    firefox.call("Refresh")
    assert firefox.texts("#set[open] .genes li") == genes
    firefox.click(".dialog-head button")
    assert firefox.find("#set:not([open])")
