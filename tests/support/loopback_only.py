"""Runs a program in a network namespace that has only loopback, and lets it reach the given ports of ours.

Run as a script, this is the half inside the namespace. It listens on the ports there, hands the sockets out, and
becomes the program. The half outside passes each connection on to the same port of its own loopback.
"""

import os
import select
import socket
import struct
import subprocess
import sys
import threading
from contextlib import suppress

UNSHARE = ["unshare", "--user", "--map-root-user", "--net"]
_SET_INTERFACE_FLAGS, _UP = 0x8914, 1


def run_on_loopback(command, ports, **options):
    """Returns the exit status, and all that the program printed."""
    ours, theirs = socket.socketpair()
    inside = [sys.executable, "-I", __file__, str(theirs.fileno()), ",".join(map(str, ports))]
    options |= {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "encoding": "utf-8"}
    with ours, subprocess.Popen([*UNSHARE, *inside, *command], pass_fds=[theirs.fileno()], **options) as process:
        theirs.close()
        listeners = [socket.socket(fileno=number) for number in socket.recv_fds(ours, 1, len(ports))[1]]
        for listener in listeners:
            threading.Thread(target=_accept, args=[listener], daemon=True).start()
        try:
            output = process.communicate(timeout=600)[0]
        finally:
            process.kill()
            for listener in listeners:
                listener.shutdown(socket.SHUT_RDWR)
    return process.returncode, output


def _accept(listener):
    with listener, suppress(OSError):
        while True:
            threading.Thread(target=_relay, args=[listener.accept()[0]], daemon=True).start()


def _relay(inner):
    with inner, suppress(OSError), socket.create_connection(inner.getsockname()) as outer:
        for end in (inner, outer):
            end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
        while True:
            for source in select.select([inner, outer], [], [])[0]:
                if not (data := source.recv(1 << 16)):
                    return
                (outer if source is inner else inner).sendall(data)


def _inside(channel, ports, *command):
    import fcntl  # Windows has none.

    with socket.socket(fileno=int(channel)) as outside:
        with socket.socket() as any_socket:
            fcntl.ioctl(any_socket, _SET_INTERFACE_FLAGS, struct.pack("16sH22x", b"lo", _UP))
        listeners = [socket.create_server(("127.0.0.1", int(port))) for port in ports.split(",")]
        socket.send_fds(outside, [b"."], [listener.fileno() for listener in listeners])
    os.execvp(command[0], command)


if __name__ == "__main__":
    _inside(*sys.argv[1:])
