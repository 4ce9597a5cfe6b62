"""A net from its matrices."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from . import _native
from ._errors import error
from ._net import Net

Matrix = Iterable[Iterable[Any]]


def from_matrices(
    pre: Matrix,
    post: Matrix,
    marking: Iterable[Any],
    *,
    places: Iterable[str] | None = None,
    transitions: Iterable[str] | None = None,
    inhibitors: Matrix | None = None,
    capacities: Iterable[Any] | None = None,
    final_marking: Iterable[Any] | None = None,
    name: str = "",
) -> Net:
    """A net in which transition t takes `pre[p][t]` tokens from place p, and gives it `post[p][t]`.

    The nodes are called p0, p1 and t0, t1 and so on, unless `places` and `transitions` name them. Where
    `inhibitors[p][t]` is not 0, t needs fewer tokens than that on p. A capacity may be None.
    """
    tokens = [whole(value, "marking", row) for row, value in enumerate(_listed(marking, "marking"))]
    given = {"pre": pre, "post": post, **({} if inhibitors is None else {"inhibitors": inhibitors})}
    matrices = {key: _listed(matrix, key, len(tokens), "place") for key, matrix in given.items()}
    if transitions is None:
        columns = len(_listed(matrices["pre"][0], "pre[0]")) if tokens else 0
        transitions = (f"t{column}" for column in range(columns))
    if places is None:
        places = (f"p{row}" for row in range(len(tokens)))
    if capacities is None:
        capacities = [None] * len(tokens)
    ids = [str(place) for place in _listed(places, "places", len(tokens), "place")]
    labels = [str(transition) for transition in _listed(transitions, "transitions")]
    rooms = _listed(capacities, "capacities", len(tokens), "place")
    rooms = [None if room is None else whole(room, "capacities", row) for row, room in enumerate(rooms)]
    end = None if final_marking is None else _listed(final_marking, "final_marking", len(tokens), "place")
    end = end and [whole(value, "final_marking", row) for row, value in enumerate(end)]
    arcs = [_arcs(matrices.get(key, []), key, len(labels)) for key in ("pre", "post", "inhibitors")]
    return Net(_native.Model.build(name, list(zip(ids, tokens, rooms)), list(zip(labels, labels)), arcs, end))


def _arcs(rows: list[Any], what: str, columns: int) -> list[tuple[int, int, int]]:
    return [
        (place, transition, whole(weight, what, place, transition))
        for place, row in enumerate(rows)
        for transition, weight in enumerate(_listed(row, f"{what}[{place}]", columns, "transition"))
        if weight != 0
    ]


def _listed(values: Any, what: str, length: int | None = None, kind: str = "") -> list[Any]:
    # These have an order of their own, or none, and it need not be that of the other arguments.
    is_unordered = hasattr(values, "items") or isinstance(values, (set, frozenset, str))
    if is_unordered or not isinstance(values, Iterable):
        raise error("bad-matrix", f"{what} must be a list or an array, not {type(values).__name__}")
    listed = list(values.tolist() if hasattr(values, "tolist") else values)
    if length is not None and len(listed) != length:
        raise error("bad-matrix", f"{what} has {len(listed)} entries, but needs {length}: one for each {kind}")
    return listed


def whole(value: Any, what: str, *position: object) -> int:
    """`value` as a weight or a number of tokens."""
    try:
        if int(value) == value and 0 <= int(value) < 2**64:
            return int(value)
    except (TypeError, ValueError, OverflowError):
        pass
    spot = what + "".join(f"[{index}]" for index in position)
    raise error("bad-number", f"{spot} is {value!r}, and not a whole number from 0 to 2^64 - 1")
