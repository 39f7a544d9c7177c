"""Refuses every host but loopback. Python loads this in each process that a test starts."""

import socket
import sys


def refuse_other_hosts(event, arguments):
    if event == "socket.getaddrinfo":
        host = arguments[0]
    elif event == "socket.connect" and isinstance(arguments[1], tuple):
        host = arguments[1][0]
    else:
        return
    # A made-up name fails as it would anywhere, but no resolver is asked. A proxy on loopback may serve it.
    if event == "socket.getaddrinfo" and str(host).endswith(".invalid"):
        raise socket.gaierror(socket.EAI_NONAME, "Name or service not known")
    if host not in ("localhost", "127.0.0.1", "127.0.0.2", "::1"):
        raise AssertionError(f"A test tried to reach {host!r}.")


sys.addaudithook(refuse_other_hosts)
