"""Keeps downloads away from loopback, private and link-local addresses.

The check sits where the socket is opened, so it covers every redirect, and a name cannot resolve to
one address for the check and to another for the connection.
"""

import ipaddress
import socket
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from requests.adapters import HTTPAdapter
from urllib3.connection import HTTPConnection

_NAT64 = ipaddress.ip_network("64:ff9b::/96")
_IPV4_COMPATIBLE = ipaddress.ip_network("::/96")


def is_public(address: str) -> bool:
    """Tells whether an IP address is public, judging by any IPv4 address that it wraps."""
    ip = ipaddress.ip_address(address.partition("%")[0])
    if isinstance(ip, ipaddress.IPv6Address):
        if ip in _NAT64 or ip in _IPV4_COMPATIBLE:
            return is_public(str(ipaddress.IPv4Address(int(ip) & 0xFFFFFFFF)))
        if inner := ip.ipv4_mapped or ip.sixtofour:
            return is_public(str(inner))
        if ip.is_site_local or ip.is_reserved:
            return False
    return ip.is_global and not ip.is_multicast


class RefusedAddress(Exception):
    """A host has an address that is not allowed.

    It is no OSError, so that it passes through urllib3 and requests unwrapped.
    """


def vetted_addresses(host: str, port: int, allowed: Callable[[str], bool]) -> list[str]:
    """Returns the host's IP addresses. Raises RefusedAddress if any is not allowed."""
    addresses = [
        str(found[4][0]) for found in socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
    ]
    for address in addresses:
        if not allowed(address):
            raise RefusedAddress(address)
    return addresses


class GuardedAdapter(HTTPAdapter):
    """Connects only to allowed addresses, and can cut its connections from another thread."""

    def __init__(self, allowed: Callable[[str], bool]) -> None:
        super().__init__()
        self.allowed = allowed
        self.was_cut = False
        self._sockets: dict[HTTPConnection, socket.socket] = {}
        self._lock = threading.Lock()

    def get_connection_with_tls_context(self, *args: Any, **kwargs: Any) -> Any:
        """Returns requests' pool of connections, changed to open its sockets through the guard."""
        pool: Any = super().get_connection_with_tls_context(*args, **kwargs)
        if "ConnectionCls" not in vars(pool):
            pool.ConnectionCls = type(
                "Guarded", (pool.ConnectionCls,), {"_new_conn": lambda c: self._connect(c)}
            )
        return pool

    def _connect(self, connection: HTTPConnection) -> socket.socket:
        # The user's own proxy may well be on a private address.
        allowed = (lambda _: True) if connection.proxy else self.allowed
        *others, last = vetted_addresses(connection.host, connection.port, allowed)
        for address in others:
            with suppress(OSError):
                return self._open(address, connection)
        return self._open(last, connection)

    def _open(self, address: str, connection: HTTPConnection) -> socket.socket:
        if self.was_cut:
            raise TimeoutError
        opened = socket.create_connection((address, connection.port), connection.timeout)
        with self._lock:
            # A long series of requests would otherwise run out of file descriptors.
            for ended in [earlier for earlier in self._sockets if earlier.is_closed]:
                self._sockets.pop(ended).close()
            # TLS takes the socket object over, so only a duplicate can still shut it down.
            self._sockets[connection] = opened.dup()
        if self.was_cut:
            self.cut()
        return opened

    def cut(self) -> None:
        """Shuts every connection down.

        This wakes a reader that a server feeds just fast enough to escape the stall timeout.
        """
        self.was_cut = True
        with self._lock:
            for duplicate in self._sockets.values():
                with suppress(OSError):
                    duplicate.shutdown(socket.SHUT_RDWR)

    def close(self) -> None:
        """Closes every connection and its duplicate socket."""
        super().close()
        with self._lock:
            for duplicate in self._sockets.values():
                duplicate.close()
            self._sockets.clear()
