"""Enums whose members are named as in the contract, less its prefixes."""

from __future__ import annotations

from enum import Enum
from typing import Any, TypeVar

_N = TypeVar("_N", bound="Named")


class Named(str, Enum):
    """Members equal their lower-case names, so `result.status == "optimal"` works too."""

    def __str__(self) -> str:
        return str(self.value)


def from_wire(kind: type[_N], wire: Any, number: int) -> _N:
    """The member for a number of the proto enum `wire`; UNKNOWN for one from a newer server."""
    known = wire.DESCRIPTOR.values_by_number.get(number)
    name = known.name.partition("_")[2] if known else ""
    return kind.__members__.get(name, kind["UNKNOWN"])
