"""Refuses every host but loopback. Python loads this in each process that a test starts."""

import sys


def refuse_other_hosts(event, arguments):
    if event == "socket.getaddrinfo":
        host = arguments[0]
    elif event == "socket.connect" and isinstance(arguments[1], tuple):
        host = arguments[1][0]
    else:
        return
    if host not in ("localhost", "127.0.0.1", "127.0.0.2", "::1"):
        raise AssertionError(f"A test tried to reach {host!r}.")


sys.addaudithook(refuse_other_hosts)
