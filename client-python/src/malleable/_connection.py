"""Where the servers are, and channel settings that match theirs."""

from __future__ import annotations

import ipaddress
import os
import re
import socket
from collections.abc import Sequence
from dataclasses import dataclass
from importlib import resources
from pathlib import Path
from typing import Any, NamedTuple

import grpc

from malleable._errors import MalleableError

DEFAULT_ADDRESS = "localhost:50051"

_COMMON_OPTIONS: list[tuple[str, Any]] = [
    ("grpc.max_receive_message_length", -1),
    ("grpc.keepalive_time_ms", 30_000),
    # Otherwise pings end after two, and a server that dies in a long search goes unnoticed.
    ("grpc.http2.max_pings_without_data", 0),
    # Despite its name, this is how long an attempt to connect may take.
    ("grpc.min_reconnect_backoff_ms", 5_000),
    ("grpc.max_reconnect_backoff_ms", 5_000),
]


@dataclass(frozen=True, kw_only=True)
class Tls:
    """PEM files for TLS. `Tls()` trusts the public certificate authorities."""

    ca: str | os.PathLike[str] | None = None
    """Trust only the certificates in this file."""
    certificate: str | os.PathLike[str] | None = None
    """This client's certificate chain, for mutual TLS."""
    key: str | os.PathLike[str] | None = None
    """The certificate's private key."""


class Route(NamedTuple):
    """What a channel is opened with."""

    target: str
    options: list[tuple[str, Any]]


class _Address(NamedTuple):
    host: str
    port: int

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"


class Connection:
    """The settings of one client."""

    def __init__(self, addresses: str | Sequence[str], tls: Tls | None, token: str | None) -> None:
        listed = addresses if isinstance(addresses, str) else ",".join(addresses)
        self._addresses = [_parse(address.strip()) for address in listed.split(",")]
        self.credentials = _credentials(tls) if tls else None
        self.metadata: tuple[tuple[str, str], ...] = ()
        if token is not None:
            if not re.fullmatch("[ -~]+", token.strip()):
                raise ValueError("the token must be one line of printable ASCII")
            self.metadata = (("authorization", f"Bearer {token.strip()}"),)

    def balanced(self) -> Route:
        """The route that spreads calls over every healthy replica, and retries them."""
        config = (resources.files("malleable.v1") / "service_config.json").read_text("utf-8")
        options = [
            *_COMMON_OPTIONS,
            ("grpc.service_config", config),
            ("grpc.service_config_disable_resolution", 1),
            # gRPC does not retry a request that outgrows this buffer, 256 KiB by default.
            ("grpc.per_rpc_retry_buffer_size", 2**31 - 1),
        ]
        if len(self._addresses) == 1:
            return Route(f"dns:///{self._addresses[0]}", options)
        # gRPC takes a list only as IP addresses, under one server name.
        options.append(("grpc.default_authority", str(self._addresses[0])))
        return Route(_ip_target(list(self._resolve())), options)

    def replicas(self) -> list[Route | None]:
        """A route to each replica, where None stands for the balanced channel."""
        replicas = self._resolve()
        if len(replicas) == len(self._addresses) == 1:
            # If that address is itself a balancer, only the solves' own connection finds them.
            return [None]
        return [
            Route(_ip_target([replica]), [*_COMMON_OPTIONS, ("grpc.default_authority", str(name))])
            for replica, name in replicas.items()
        ]

    def _resolve(self) -> dict[_Address, _Address]:
        """Each replica's IP address, with the name that it was listed under."""
        replicas: dict[_Address, _Address] = {}
        for address in self._addresses:
            try:
                found = socket.getaddrinfo(address.host, address.port, type=socket.SOCK_STREAM)
            except socket.gaierror:
                continue
            for *_, ip in found:
                replicas.setdefault(_Address(str(ip[0]), address.port), address)
        if not replicas:
            hosts = ", ".join(address.host for address in self._addresses)
            raise MalleableError(grpc.StatusCode.UNAVAILABLE, f"cannot resolve {hosts}")
        return replicas


class Misses:
    """The replicas that a monitor call has passed over, as they are down or lack the solve."""

    def __init__(self) -> None:
        self._errors: list[MalleableError] = []

    def add(self, error: MalleableError) -> None:
        """Raises the error unless another replica might do better."""
        if error.code is grpc.StatusCode.NOT_FOUND:
            self._errors.insert(0, error)
        elif error.code is grpc.StatusCode.UNAVAILABLE and type(error) is MalleableError:
            self._errors.append(error)
        else:
            raise error from None

    def most_telling(self) -> MalleableError:
        return self._errors[0]


def _parse(address: str) -> _Address:
    match = re.fullmatch(r"(?:\[([0-9A-Fa-f:.]+)\]|([\w.-]+))(?::(\d{1,5}))?", address, re.ASCII)
    port = int(match[3] or 50051) if match else 0
    if not match or not 0 < port < 65536:
        raise ValueError(
            f"{address!r} is not a server address; write HOST:PORT, such as {DEFAULT_ADDRESS}"
        )
    return _Address(match[1] or match[2], port)


def _ip_target(replicas: list[_Address]) -> str:
    is_v4 = [ipaddress.ip_address(replica.host).version == 4 for replica in replicas]
    if all(is_v4):
        return "ipv4:" + ",".join(map(str, replicas))
    return "ipv6:" + ",".join(
        str(_Address(f"::ffff:{replica.host}", replica.port) if v4 else replica)
        for replica, v4 in zip(replicas, is_v4, strict=True)
    )


def _credentials(tls: Tls) -> grpc.ChannelCredentials:
    if (tls.certificate is None) != (tls.key is None):
        raise ValueError("mutual TLS needs both a certificate and its key")
    return grpc.ssl_channel_credentials(
        _pem(tls.ca, "CERTIFICATE"),
        _pem(tls.key, "PRIVATE KEY"),
        _pem(tls.certificate, "CERTIFICATE"),
    )


def _pem(file: str | os.PathLike[str] | None, kind: str) -> bytes | None:
    if file is None:
        return None
    content = Path(file).read_bytes()
    if f"{kind}-----".encode() not in content:
        raise ValueError(f"{file} must be a PEM file with a {kind.lower()}")
    return content
