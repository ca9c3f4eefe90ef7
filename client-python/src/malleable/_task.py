"""Tasks, and how mappings and DataFrames become them."""

from __future__ import annotations

import difflib
import operator
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass
from decimal import Decimal, InvalidOperation
from typing import Any, Literal, Protocol

from malleable._errors import invalid
from malleable.v1.solver_service_pb2 import SolveRequest


@dataclass(frozen=True)
class Task:
    """A job whose machine count may change from slot to slot at no cost."""

    id: str
    """Unique in a request. If every id is empty, tasks are named by position: "0", "1", ..."""
    workload: int
    """Total work in machine-slots."""
    parallelism: int
    """The most machines that it can use at once."""
    deadline: int | None = None
    """The time by which it must end. Only `minimize_completion` does without it."""
    _: KW_ONLY
    value: float = 1.0
    """What finishing on time is worth, or its weight for completion time and lateness."""
    required: bool = False
    """Already promised, so that `maximize_value` may not reject it."""


class DataFrame(Protocol):
    def to_dict(self, orient: Literal["records"]) -> Iterable[Mapping[Any, Any]]: ...


Tasks = Iterable[Task | Mapping[str, Any]] | DataFrame

_INT64 = range(-(2**63), 2**63)
_FLAGS: dict[object, bool] = {True: True, "true": True, "yes": True, "1": True}
_FLAGS |= {False: False, "false": False, "no": False, "0": False}
# Ignoring these would give a schedule that is wrong for the caller.
_UNSUPPORTED = ("release", "min_machines")


def whole_number(value: Any) -> int:
    """Takes 12, NumPy's 12, 12.0 and "12", and never rounds."""
    if isinstance(value, bool):
        raise ValueError("must be a whole number")
    try:
        number: int | Decimal = operator.index(value)
    except TypeError:
        try:
            number = Decimal(str(value))
        except InvalidOperation:
            raise ValueError("must be a whole number") from None
        if not number.is_finite() or number != number.to_integral_value():
            raise ValueError("must be a whole number") from None
    if not _INT64.start <= number < _INT64.stop:
        raise ValueError("must fit in 64 bits")
    return int(number)


def _real_number(value: Any) -> float:
    try:
        # Through its text, NumPy's float32(0.1) stays 0.1.
        return float(str(value))
    except ValueError:
        raise ValueError("must be a number") from None


def _flag(value: Any) -> bool:
    try:
        return _FLAGS[value.strip().lower() if isinstance(value, str) else value]
    except (KeyError, TypeError):
        raise ValueError("must be true or false") from None


# The type that each field takes as it is, and what converts any other.
_FIELDS: dict[str, tuple[type, Callable[[Any], Any]]] = {
    "id": (str, str),
    "workload": (int, whole_number),
    "parallelism": (int, whole_number),
    "deadline": (int, whole_number),
    "value": (float, _real_number),
    "required": (bool, _flag),
}


def add_tasks(request: SolveRequest, tasks: Tasks) -> None:
    rows = tasks.to_dict("records") if hasattr(tasks, "to_dict") else tasks
    seen_keys: set[object] = set(_FIELDS)
    for index, task in enumerate(rows):
        if isinstance(task, Task):
            cells: Mapping[str, Any] = vars(task)
        elif isinstance(task, Mapping):
            _check_other_keys(index, task, seen_keys)
            cells = {name: value for name, value in task.items() if not _is_empty_cell(value)}
        else:
            raise invalid(f"tasks[{index}]", f"must be a Task or a mapping, not {task!r}")
        message = request.tasks.add()
        for name, (plain, convert) in _FIELDS.items():
            if (cell := cells.get(name)) is not None:
                try:
                    setattr(message, name, cell if type(cell) is plain else convert(cell))
                except ValueError as error:
                    raise invalid(f"tasks[{index}].{name}", f"{error}; it is {cell!r}") from None


def _is_empty_cell(value: Any) -> bool:
    if isinstance(value, (str, int)):
        return value == ""
    # NaN differs from itself. pandas.NA has no truth value, so it is known by name.
    return value is None or type(value).__name__ == "NAType" or bool(value != value)


def _check_other_keys(index: int, task: Mapping[Any, Any], seen_keys: set[object]) -> None:
    for key in _UNSUPPORTED:
        if key in task and not _is_empty_cell(task[key]):
            raise invalid(f"tasks[{index}].{key}", "is not supported; remove it")
    for key in task.keys() - seen_keys:
        seen_keys.add(key)
        absent = [name for name in _FIELDS if name not in task]
        for meant in difflib.get_close_matches(str(key).lower(), absent, n=1, cutoff=0.8):
            warnings.warn(f"task key {key!r} is ignored; did you mean {meant!r}?", stacklevel=5)
