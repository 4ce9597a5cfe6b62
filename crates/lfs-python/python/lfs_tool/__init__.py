"""Petri nets: in which order transitions can fire, how fast, and whether the net can deadlock.

Get a `Net` from `read`, `parse`, `from_matrices` or `from_pm4py`. It has a method for each command of `lfs-tool`.
"""

from . import _native
from ._errors import Error, Note
from ._firings import Firings
from ._matrices import from_matrices
from ._net import Net, parse, read
from ._pm4py import from_pm4py
from ._results import (
    Analysis,
    Behaviour,
    Check,
    Conversion,
    Firing,
    Info,
    Invariants,
    Judgement,
    MinMarking,
    ProofCheck,
    Reach,
    Reason,
    Result,
    Schedule,
    Solution,
)

__version__ = _native.VERSION

__all__ = [
    "Analysis",
    "Behaviour",
    "Check",
    "Conversion",
    "Error",
    "Firing",
    "Firings",
    "Info",
    "Invariants",
    "Judgement",
    "MinMarking",
    "Net",
    "Note",
    "ProofCheck",
    "Reach",
    "Reason",
    "Result",
    "Schedule",
    "Solution",
    "from_matrices",
    "from_pm4py",
    "parse",
    "read",
]
