"""A net from pm4py's objects. pm4py itself is not imported."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from . import _native
from ._errors import error, warn
from ._matrices import whole
from ._net import Net


def from_pm4py(net: Any, start: Mapping[Any, int], end: Mapping[Any, int] | None = None) -> Net:
    """A net from pm4py's `PetriNet`, its initial marking and its final marking.

    pm4py's names become ids, and its labels names. Its places, transitions and markings can be given to the methods.
    """
    # pm4py keeps sets, whose order changes from run to run.
    places = sorted(net.places, key=lambda place: str(place.name))
    transitions = sorted(net.transitions, key=lambda it: (it.label is None, str(it.label), str(it.name)))
    ids = {**_ids(places), **_ids(transitions)}
    rows = {place: row for row, place in enumerate(places)}

    def tokens(marking: Mapping[Any, int], what: str) -> list[int]:
        for place in marking.keys() - rows.keys():
            raise error("unknown-name", f"the {what} marking has {place!r}, which is no place of this net")
        return [whole(marking.get(place, 0), what, ids[place]) for place in places]

    model = _native.Model.build(
        str(net.name or ""),
        [(ids[place], held, None) for place, held in zip(places, tokens(start, "initial"))],
        [(ids[it], None if it.label is None else str(it.label)) for it in transitions],
        _arcs(transitions, rows),
        tokens(end, "final") if end else None,
    )
    if any("guard" in transition.properties for transition in transitions):
        warn([("guards", "data guards were left out, so more may fire here than in pm4py", True)])
    return Net(model, ids)


def _ids(nodes: list[Any]) -> dict[Any, str]:
    """pm4py lets several nodes have one name."""
    names = {str(node.name) for node in nodes}
    owners: dict[str, Any] = {}
    for node in nodes:
        name, copy = str(node.name), 1
        while not name or name in owners or (copy > 1 and name in names):
            copy += 1
            name = f"{node.name}#{copy}"
        owners[name] = node
    return {node: name for name, node in owners.items()}


def _arcs(transitions: list[Any], rows: Mapping[Any, int]) -> list[list[tuple[int, int, int]]]:
    """The inputs, outputs and inhibitors. pm4py fires by each transition's own arcs, so only those count."""
    kinds: list[list[tuple[int, int, int]]] = [[], [], []]
    inputs, outputs, inhibitors = kinds
    for column, transition in enumerate(transitions):
        for arc in (*transition.in_arcs, *transition.out_arcs):
            is_input = arc.target is transition
            place = arc.source if is_input else arc.target
            if place not in rows:
                raise error("dangling-arc", f"the arc {arc!r} has {place!r}, which is no place of this net")
            by_class = {"InhibitorArc": "inhibitor", "ResetArc": "reset"}.get(type(arc).__name__)
            kind = by_class or arc.properties.get("arctype") or "normal"
            if kind == "normal":
                weight = whole(arc.weight, f"the weight of {arc!r}")
                (inputs if is_input else outputs).append((rows[place], column, weight))
            elif kind == "inhibitor" and is_input:
                # Whatever its weight, it asks for an empty place in pm4py.
                inhibitors.append((rows[place], column, 1))
            else:
                raise error("unsupported-arc", f"{arc!r} is a {kind} arc, which lfs-tool cannot fire")
    return [sorted(arcs) for arcs in kinds]
