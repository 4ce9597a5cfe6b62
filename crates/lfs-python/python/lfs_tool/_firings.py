"""A firing sequence whose repeats stay folded."""

from __future__ import annotations

import operator
from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate
from typing import Any, overload

_SHOWN = 20


class Firings(Sequence[str]):
    """The ids of the transitions that fire, in order. However long it is, it is never spelled out."""

    def __init__(self, steps: list[Any], names: Mapping[str, str]) -> None:
        self.steps = steps
        """As JSON has them: ids, and blocks `{"repeat": n, "sequence": [...]}`."""
        self._names = names
        self._parts: list[tuple[str | Firings, int]] = [
            (step, 1) if isinstance(step, str) else (Firings(step["sequence"], names), step["repeat"]) for step in steps
        ]
        lengths = (1 if isinstance(part, str) else part.length * times for part, times in self._parts)
        self._starts = list(accumulate(lengths, initial=0))
        self.length: int = self._starts[-1]
        """The number of firings, which may be more than `len` can return."""

    def labels(self) -> Iterator[str]:
        """The transitions' names, in place of their ids."""
        return (self._names.get(transition, transition) for transition in self)

    def count(self, value: object) -> int:
        return sum(part == value if isinstance(part, str) else part.count(value) * times for part, times in self._parts)

    def __contains__(self, value: object) -> bool:
        return self.count(value) > 0

    def __len__(self) -> int:
        return self.length

    def __bool__(self) -> bool:
        return self.length > 0

    def __iter__(self) -> Iterator[str]:
        for part, times in self._parts:
            if isinstance(part, str):
                yield part
            else:
                for _ in range(times):
                    yield from part

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> list[str]: ...
    def __getitem__(self, index: int | slice) -> str | list[str]:
        if isinstance(index, slice):
            return [self[position] for position in range(self.length)[index]]
        position = range(self.length)[index]
        rank = bisect_right(self._starts, position) - 1
        part, _ = self._parts[rank]
        return part if isinstance(part, str) else part[(position - self._starts[rank]) % part.length]

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Firings):
            return self.steps == other.steps or (self.length == other.length and all(map(operator.eq, self, other)))
        if isinstance(other, (list, tuple)):
            return self.length == len(other) and all(map(operator.eq, self, other))
        return NotImplemented

    def __repr__(self) -> str:
        return f"<Firings {self._folded()}>"

    def _folded(self) -> str:
        words = [
            repr(part) if isinstance(part, str) else f"{part._folded()} * {times}"
            for part, times in self._parts[:_SHOWN]
        ]
        return f"[{', '.join(words + ['...'] * (len(self._parts) > _SHOWN))}]"
