"""The answers of the commands. Their attributes are the keys of the command's JSON, which docs/json.md describes."""

from __future__ import annotations

import json
import os
import reprlib
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, Callable, ClassVar, Generic, Literal, NamedTuple, TypeVar, Union

from . import _native
from ._errors import Note, warn
from ._firings import Firings

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._inputs import Drawing, Path

T = TypeVar("T")
Vector = dict[str, int]
Time = Union[int, Fraction]

_SHORT = reprlib.Repr()
_SHORT.maxother = _SHORT.maxstring = 200
_SHORT.maxdict = 8


class Key(Generic[T]):
    """An attribute that is read from the JSON when it is first used. It is None where the JSON lacks the key."""

    def __init__(self, convert: Callable[[Any, dict[str, str]], T] | None = None) -> None:
        self._convert = convert

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, record: Record | None, owner: type) -> T:
        value: Any = self
        if record is not None:
            value = record._data.get(self._name)
            if value is not None and self._convert:
                value = self._convert(value, record.names)
            record.__dict__[self._name] = value
        return value  # type: ignore[no-any-return]


class Record:
    """An object of the JSON."""

    _headline: ClassVar[tuple[str, ...]] = ()

    def __init__(self, data: dict[str, Any], names: dict[str, str]) -> None:
        self._data = data
        self.names = names

    def __repr__(self) -> str:
        values = ((key, getattr(self, key)) for key in self._headline)
        shown = (f"{key}={_SHORT.repr(value)}" for key, value in values if value is not None)
        return f"{type(self).__name__}({', '.join(shown)})"


class Reason(Record):
    """Why something is impossible. Cut the net down to `places`, and it still is."""

    _headline = ("kind", "message")
    kind: Key[str] = Key()
    message: Key[str] = Key()
    places: Key[list[str]] = Key()
    assumes_persistence: Key[bool] = Key()


def _judgement(data: dict[str, Any], names: dict[str, str]) -> Judgement:
    return Judgement(data, names)


class Judgement(Record):
    """What is known of one property. It is true only if that is proved. Where it fails, `sequence` shows how."""

    _headline = ("holds", "method", "stopped", "sequence", "transitions")
    holds: Key[bool | None] = Key()
    method: Key[str | None] = Key()
    implied_by: Key[str | None] = Key()
    stopped: Key[str | None] = Key()
    sequence: Key[Firings | None] = Key(Firings)
    marking: Key[Vector | None] = Key()
    loop: Key[Firings | None] = Key(Firings)
    transitions: Key[list[str] | None] = Key()
    places: Key[list[str] | None] = Key()
    stops_only_at_end: Key[Judgement | None] = Key(_judgement)

    def __bool__(self) -> bool:
        return self.holds is True


class Firing(NamedTuple):
    """One row of a schedule."""

    transition: str
    start: Time
    end: Time


def _time(value: int | str, _: object = None) -> Time:
    return value if isinstance(value, int) else Fraction(value)


def _firings(rows: list[dict[str, Any]], _: object) -> list[Firing]:
    return [Firing(row["transition"], _time(row["start"]), _time(row["end"])) for row in rows]


class Result(Record):
    """Any answer. `print` shows the command's report, and a notebook its picture.

    It is true where the command's exit status is 0, so `unknown` is as false as `impossible`.
    """

    def __init__(self, report: _native.Report) -> None:
        self._report = report

    @cached_property
    def _data(self) -> dict[str, Any]:  # type: ignore[override]
        return self.to_dict()

    names: Key[dict[str, str]] = Key()

    @property
    def notes(self) -> list[Note]:
        """What reading or writing left out, guessed or translated."""
        return [Note(*note) for note in self._report.notes()]

    def to_dict(self) -> dict[str, Any]:
        """What the command prints with `--json`."""
        text = self._report.json()
        try:
            return dict(json.loads(text))
        except ValueError:
            # `int` refuses more than 4,300 digits, which a count of markings can have.
            return dict(json.loads(text, parse_int=lambda digits: int(Decimal(digits))))

    def render(self, to: str, **options: Unpack[Drawing]) -> str:
        """The text of a file: `svg`, `html`, `dot`, `csv`, `scn`, `proof`, or an editor's format such as `pnml`."""
        text, notes = self._report.render({"to": to, **options})
        warn(notes)
        return text

    def save(self, path: Path, to: str | None = None, **options: Unpack[Drawing]) -> None:
        """Writes such a file, whole or not at all. Its format is by default that of its extension."""
        extension = os.fspath(path).rpartition(".")[2].lower()
        to = to or (extension if extension in ("csv", "scn", "proof") else None)
        warn(self._report.save({"output": path, "to": to, **options}))

    def __bool__(self) -> bool:
        return self._report.outcome() is True

    def __str__(self) -> str:
        return self._report.text().rstrip("\n") or repr(self)

    def _repr_svg_(self) -> str:
        return self.render("svg")


class _Decided(Result):
    verdict: Key[Literal["found", "impossible", "unknown"]] = Key()
    reason: Key[Reason | None] = Key(Reason)
    stopped: Key[str | None] = Key()
    counts: Key[Vector] = Key()


class _Ordered(_Decided):
    sequence: Key[Firings] = Key(Firings)
    length: Key[int] = Key()
    remaining: Key[Vector] = Key()


class Solution(_Ordered):
    """The answer of `Net.solve`."""

    _headline: ClassVar[tuple[str, ...]] = ("verdict", "reason", "stopped", "length", "sequence")
    method: Key[str] = Key()
    proved_longest: Key[bool] = Key()
    steps: Key[list[dict[str, Any]] | None] = Key()
    conditions: Key[list[dict[str, Any]] | None] = Key()
    sequences: Key[list[Firings] | None] = Key(lambda orders, names: [Firings(order, names) for order in orders])
    complete: Key[bool | None] = Key()
    certified: Key[bool | None] = Key()
    statistics: Key[list[dict[str, Any]] | None] = Key()


class Reach(_Ordered):
    """The answer of `Net.reach`."""

    _headline = ("verdict", "reason", "stopped", "length", "sequence")
    target: Key[Vector | None] = Key()
    conditions: Key[list[dict[str, Any]] | None] = Key()


class MinMarking(_Ordered):
    """The answer of `Net.min_marking`."""

    _headline = ("verdict", "reason", "stopped", "tokens", "optimal", "marking")
    marking: Key[Vector | None] = Key()
    tokens: Key[int | None] = Key()
    lower_bound: Key[int | None] = Key()
    optimal: Key[bool | None] = Key()


class Schedule(_Decided):
    """The answer of `Net.schedule`. A time that is not whole is a `Fraction`."""

    _headline = ("verdict", "reason", "stopped", "makespan", "period", "lower_bound", "optimal")
    basis: Key[str] = Key()
    conditions: Key[list[dict[str, Any]] | None] = Key()
    schedule: Key[list[Firing] | None] = Key(_firings)
    makespan: Key[Time | None] = Key(_time)
    period: Key[Time | None] = Key(_time)
    rounds: Key[int | None] = Key()
    lower_bound: Key[Time | None] = Key(_time)
    optimal: Key[bool | None] = Key()
    unit: Key[str | None] = Key()
    resources: Key[list[dict[str, Any]] | None] = Key()
    critical: Key[list[int] | None] = Key()


class Behaviour(Result):
    """The answer of `Net.behaviour`. `answer["sound"]` is short for `answer.behaviour["sound"]`.

    It is true if each property is decided and no required one fails.
    """

    behaviour: Key[dict[str, Judgement]] = Key(lambda each, names: {key: Judgement(each[key], names) for key in each})
    markings: Key[int | None] = Key()
    bounds: Key[Vector | None] = Key()

    def __getitem__(self, name: str) -> Judgement:
        return self.behaviour[name]

    def __repr__(self) -> str:
        shown = [f"{key}={judgement.holds}" for key, judgement in self.behaviour.items()]
        shown += [f"{key}={_SHORT.repr(getattr(self, key))}" for key in self._headline]
        return f"{type(self).__name__}({', '.join(shown)})"


class Info(Result):
    """The answer of `Net.info`."""

    _headline: ClassVar[tuple[str, ...]] = ("name", "dialect", "net")
    name: Key[str | None] = Key()
    dialect: Key[str] = Key()
    net: Key[dict[str, int]] = Key()
    classes: Key[dict[str, bool | None]] = Key()
    broken_by: Key[dict[str, str]] = Key()
    final_marking: Key[Vector | None] = Key()
    stored_counts: Key[Vector | None] = Key()
    nodes: Key[dict[str, list[dict[str, Any]]] | None] = Key()


class Invariants(Result):
    """The answer of `Net.invariants`."""

    _headline: ClassVar[tuple[str, ...]] = ("t_invariants", "p_invariants", "complete")
    t_invariants: Key[list[Vector] | None] = Key()
    p_invariants: Key[list[Vector] | None] = Key()
    complete: Key[bool | None] = Key()
    stopped: Key[str | None] = Key()


class Analysis(Behaviour, Solution, Info, Invariants):
    """The answer of `Net.analyze`: those of four commands in one. It is always true."""

    _headline = ("verdict", "length")
    basis: Key[str] = Key()
    final_marking_verdict: Key[str | None] = Key()


class Check(Result):
    """The answer of `Net.check`."""

    _headline = ("legal", "stopped", "length", "makespan", "period", "failure")
    legal: Key[bool | None] = Key()
    stopped: Key[str | None] = Key()
    sequence: Key[Firings | None] = Key(Firings)
    length: Key[int] = Key()
    counts: Key[Vector] = Key()
    marking: Key[Vector] = Key()
    remaining: Key[Vector | None] = Key()
    excess: Key[Vector | None] = Key()
    failure: Key[dict[str, Any] | None] = Key()
    makespan: Key[Time | None] = Key(_time)
    period: Key[Time | None] = Key(_time)


class ProofCheck(Result):
    """The answer of `Net.check_proof`."""

    _headline = ("valid", "stopped", "steps", "failure")
    valid: Key[bool | None] = Key()
    stopped: Key[str | None] = Key()
    counts: Key[Vector] = Key()
    steps: Key[int | None] = Key()
    failure: Key[dict[str, Any] | None] = Key()


class Conversion(Result):
    """The answer of `Net.convert`."""

    _headline = ("output",)
    output: Key[str] = Key()
