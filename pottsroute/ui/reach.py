"""The address at which others reach this app."""

import socket
from ipaddress import ip_address
from urllib.parse import urlsplit

import psutil

__all__ = ["is_local", "network_addresses"]


def is_local(host: str) -> bool:
    """Whether this name or address means "this machine" wherever it is used.

    >>> [is_local(host) for host in ("localhost", "127.0.0.1", "::1", "0.0.0.0", "192.0.2.7", "example.org")]
    [True, True, True, True, False, False]
    """
    try:
        address = ip_address(host)
    except ValueError:
        return f".{host}".endswith(".localhost")
    return address.is_loopback or address.is_unspecified


def network_addresses(url: str) -> list[str]:
    """``url`` with each of this machine's own network addresses as its host. It asks only the system."""
    parts, states = urlsplit(url), psutil.net_if_stats()
    return [
        parts._replace(netloc=entry.address + (f":{parts.port}" if parts.port else "")).geturl()
        for name, entries in psutil.net_if_addrs().items()
        for entry in entries
        if entry.family == socket.AF_INET and name in states and states[name].isup
        if not is_local(entry.address) and not ip_address(entry.address).is_link_local
    ]
