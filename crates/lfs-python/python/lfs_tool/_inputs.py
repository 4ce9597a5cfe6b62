"""What the methods take, and its way into a text that the library reads."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypedDict, Union

from ._firings import Firings
from ._results import Firing, Result

Path = Union[str, "os.PathLike[str]"]
Data = Union[Path, int, float, Fraction, Mapping[Any, Any], Iterable[Any], Result]
"""A vector, a sequence or a list of places. A `str` is read as on the command line, and a `pathlib.Path` is a file."""
Words = Union[str, Iterable[str]]


class Drawing(TypedDict, total=False):
    """How to draw."""

    unfolded: bool
    keep_positions: bool
    whole_net: bool


class Options(Drawing, total=False):
    """What every command takes. `timeout` is in seconds, 10 by default and 0 for none. `memory` is in bytes."""

    marking: Data
    timeout: float
    seed: int
    threads: int
    memory: int
    svg: Path
    html: Path
    dot: Path
    scn: Path


class SolverOptions(Options, total=False):
    """What `solve` and `analyze` take besides."""

    method: str
    single_round: bool
    assume_persistent: bool
    explain: bool
    longest: bool


def words(value: Words) -> list[str]:
    return [word.strip() for word in value.split(",")] if isinstance(value, str) else list(value)


def encode(value: Any, ids: Mapping[Any, str]) -> Path:
    """`ids` has the id of each of the user's own objects that stands for a node."""
    if isinstance(value, (str, os.PathLike)):
        return value
    plain = _plain(value, ids)
    return plain if isinstance(plain, str) else json.dumps(plain)


def _plain(value: Any, ids: Mapping[Any, str]) -> Any:
    if isinstance(value, (str, int, float)) or value is None:
        return value
    if isinstance(value, (Fraction, Decimal)):
        return str(Fraction(value))
    if isinstance(value, Firings):
        return value.steps
    if isinstance(value, Result):
        return value.to_dict()
    if isinstance(value, Firing):
        return _plain(value._asdict(), ids)
    # Before `tolist`, which would strip a pandas Series of its names.
    if hasattr(value, "items"):
        return _object(value.items(), ids)
    if hasattr(value, "tolist"):
        return _plain(value.tolist(), ids)
    if isinstance(value, (set, frozenset, bytes)):
        raise TypeError(f"expected a list or a dict, not {type(value).__name__}")
    if isinstance(value, Iterable):
        return [_plain(item, ids) for item in value]
    if value in ids:
        return ids[value]
    raise TypeError(f"{value!r} is no number, name or node of this net")


def _object(items: Iterable[tuple[Any, Any]], ids: Mapping[Any, str]) -> dict[str, Any]:
    plain = {}
    for key, value in items:
        name = str(_plain(key, ids))
        if name in plain:
            raise ValueError(f"{name!r} is given twice")
        plain[name] = _plain(value, ids)
    return plain
