"""A net, with a method for each command."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from . import _native
from ._errors import Note, warn
from ._inputs import Data, Options, Path, SolverOptions, Words, encode, words
from ._results import (
    Analysis,
    Behaviour,
    Check,
    Conversion,
    Info,
    Invariants,
    MinMarking,
    ProofCheck,
    Reach,
    Schedule,
    Solution,
)

if TYPE_CHECKING:
    from typing import TypedDict

    from typing_extensions import Unpack

    class Reading(TypedDict, total=False):
        net: str | int
        param: Mapping[str, object]
        max_size: int
        max_nodes: int
        max_unfolding: int


_DATA = frozenset(["counts", "marking", "target", "sequence", "schedule", "durations", "holds", "pin"])


def read(path: Path, **options: Unpack[Reading]) -> Net:
    """Reads a file of any known editor. `net` chooses among its nets, and `param` sets those of GreatSPN."""
    return _read(os.fsdecode(path), {**options})


def parse(text: str | bytes, **options: Unpack[Reading]) -> Net:
    """Reads what such a file holds."""
    # With a byte order mark, an encoding that the XML still declares does not count.
    return _read(text.removeprefix("\ufeff").encode("utf-8-sig") if isinstance(text, str) else text, {**options})


def _read(origin: str | bytes, options: dict[str, Any]) -> Net:
    if options.get("net") is not None:
        options["net"] = str(options["net"])
    options["param"] = [(name, str(value)) for name, value in (options.get("param") or {}).items()]
    return Net(_native.Model.read(origin, options))


class Net:
    """A Petri net. It never changes, so threads may share it.

    The methods take the command's options as keywords, with `_` for `-`. They release the GIL, and Ctrl-C ends them.
    """

    def __init__(self, model: _native.Model, ids: Mapping[Any, str] | None = None) -> None:
        self._model = model
        self._ids = ids or {}
        self._notes = model.notes()
        warn(self._notes)

    @property
    def places(self) -> dict[str, str]:
        """Each place's id and name, in the order that a list of numbers must have."""
        return dict(self._model.places())

    @property
    def transitions(self) -> dict[str, str]:
        """The same for the transitions."""
        return dict(self._model.transitions())

    @property
    def notes(self) -> list[Note]:
        """What reading left out, guessed or translated."""
        return [Note(*note) for note in self._notes]

    def analyze(
        self, counts: Data | None = None, *, draw_order: bool = False, **options: Unpack[SolverOptions]
    ) -> Analysis:
        """Everything at once: behaviour, classes, invariants, and an order. Without `counts` it chooses useful ones."""
        return Analysis(self._run("analyze", counts=counts, draw_order=draw_order, **options))

    def behaviour(self, only: Words = (), *, require: Words = (), **options: Unpack[Options]) -> Behaviour:
        """Can the net deadlock? Is it live, bounded, sound?"""
        return Behaviour(self._run("behaviour", only=words(only), require=words(require), **options))

    def solve(
        self,
        counts: Data | None = None,
        *,
        orders: int | None = None,
        proof: bool | Path = False,
        stats: bool = False,
        without: Words = (),
        **options: Unpack[SolverOptions],
    ) -> Solution:
        """In which order can each transition fire as often as `counts` says?

        With `proof`, a "no" gets a certificate. Give a file for it, or True and then call `render("proof")`.
        """
        file = None if isinstance(proof, bool) else proof
        more = {"orders": orders, "certify": bool(proof), "proof": file, "stats": stats, "without": words(without)}
        return Solution(self._run("solve", counts=counts, **more, **options))

    def schedule(
        self,
        counts: Data | None = None,
        *,
        target: Data | None = None,
        cyclic: bool = False,
        durations: Data | None = None,
        holds: Data | None = None,
        csv: Path | None = None,
        **options: Unpack[Options],
    ) -> Schedule:
        """When should each firing start, so that all is done soonest, or a cycle repeats fastest?"""
        times = {"durations": durations, "holds": holds}
        return Schedule(self._run("schedule", counts=counts, target=target, cyclic=cyclic, csv=csv, **times, **options))

    def check(
        self,
        sequence: Data | None = None,
        *,
        schedule: Data | None = None,
        counts: Data | None = None,
        durations: Data | None = None,
        holds: Data | None = None,
        single_round: bool = False,
        exact: bool = False,
        **options: Unpack[Options],
    ) -> Check:
        """Is this order, trace or schedule legal, and where does it end?"""
        if (sequence is None) == (schedule is None):
            raise TypeError("check needs either a sequence or a schedule")
        given = {"sequence": sequence, "schedule": schedule, "counts": counts, "durations": durations, "holds": holds}
        return Check(self._run("check", single_round=single_round, exact=exact, **given, **options))

    def check_proof(
        self, proof: Path, counts: Data | None = None, *, single_round: bool = False, **options: Unpack[Options]
    ) -> ProofCheck:
        """Does this certificate show that `counts` have no order? Give its text, or a `pathlib.Path`."""
        report = self._run("check_proof", certificate=proof, counts=counts, single_round=single_round, **options)
        return ProofCheck(report)

    def reach(self, target: Data | None = None, **options: Unpack[Options]) -> Reach:
        """Can this marking be reached, and how? The default is the net's final marking."""
        return Reach(self._run("reach", target=target, **options))

    def min_marking(
        self,
        counts: Data | None = None,
        *,
        pin: Data | None = None,
        only: Data | None = None,
        single_round: bool = False,
        output: Path | None = None,
        to: str | None = None,
        **options: Unpack[Options],
    ) -> MinMarking:
        """What are the fewest tokens on which `counts` can fire? `pin` lists places that keep their marking."""
        places = {"pin": pin, "only": None if only is None else encode(only, self._ids)}
        more = {"single_round": single_round, "output": output, "to": to}
        return MinMarking(self._run("min_marking", counts=counts, **places, **more, **options))

    def invariants(
        self, only: str | None = None, *, limit: int | None = None, **options: Unpack[Options]
    ) -> Invariants:
        """The minimal T- and P-invariants. `only` is "t" or "p", and a `limit` of 0 lists all."""
        return Invariants(self._run("invariants", only=only, limit=limit, **options))

    def info(self, *, nodes: bool = False, **options: Unpack[Options]) -> Info:
        """The net's size and classes."""
        return Info(self._run("info", nodes=nodes, **options))

    def convert(
        self,
        output: Path | None = None,
        *,
        to: str | None = None,
        counts: Data | None = None,
        durations: Data | None = None,
        holds: Data | None = None,
        **options: Unpack[Options],
    ) -> Conversion:
        """Writes the net for an editor, or as a picture. Without `output`, the answer's `render` gives the text."""
        stored = {"counts": counts, "durations": durations, "holds": holds}
        shown_as = output and os.fsdecode(output).encode(errors="replace").decode()
        return Conversion(self._run("convert", output=output, shown_as=shown_as, to=to, **stored, **options))

    def to_pm4py(self) -> tuple[Any, Any, Any]:
        """pm4py's net, initial marking and final marking. The last is None if the net has none."""
        from pm4py.objects.petri_net.importer.variants import pnml

        parameters = {pnml.Parameters.AUTO_GUESS_FINAL_MARKING: False}
        net, start, end = pnml.import_net_from_string(self.convert().render("prom").encode(), parameters=parameters)
        return net, start, end

    def _run(self, command: str, **keywords: Any) -> _native.Report:
        for key, value in keywords.items():
            if key in _DATA and value is not None:
                keywords[key] = encode(value, self._ids)
        report = self._model.run(command, keywords)
        warn(note for note in report.notes() if note not in self._notes)
        return report

    def __repr__(self) -> str:
        return f"<Net with {len(self.places)} places and {len(self.transitions)} transitions>"

    def _repr_svg_(self) -> str:
        return self._model.run("convert", {}).render({"to": "svg"})[0]
