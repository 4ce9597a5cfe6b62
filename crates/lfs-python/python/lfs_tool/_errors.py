"""What goes wrong, and what the user should know."""

from __future__ import annotations

import json
import sys
import warnings
from collections.abc import Iterable
from typing import Any


class Error(Exception):
    """Bad input, with the `code`, the spot and the `hint` of the command's JSON. A bug has the code `internal`."""

    def __init__(self, report: str) -> None:
        super().__init__(report)
        error = self.to_dict()["error"]
        self.code: str = error["code"]
        self.message: str = error["message"]
        self.hint: str | None = error.get("hint")
        self.node: str | None = error.get("node")
        self.file: str | None = error.get("file")
        self.line: int | None = error.get("line")
        self.column: int | None = error.get("column")

    def to_dict(self) -> dict[str, Any]:
        """What the command prints with `--json`."""
        return dict(json.loads(self.args[0]))

    def __str__(self) -> str:
        # An option's text is mostly made here, from a dict or a list, so a column in it would not help.
        if self.file and self.file.startswith("--"):
            spot = self.file[2:]
        else:
            spot = ":".join(str(part) for part in (self.file, self.line, self.column) if part)
        return (f"{spot}: " if spot else "") + self.message + (f"\nhint: {self.hint}" if self.hint else "")

    def __repr__(self) -> str:
        return f"Error(code={self.code!r}, message={self.message!r})"


def error(code: str, message: str) -> Error:
    return Error(json.dumps({"schema": 1, "error": {"code": code, "message": message}}))


class Note(UserWarning):
    """Something was left out, guessed or translated. With `affects_firing`, the editor may judge differently."""

    def __init__(self, code: str, message: str, affects_firing: bool) -> None:
        super().__init__(code, message, affects_firing)
        self.code = code
        self.message = message
        self.affects_firing = affects_firing

    def __str__(self) -> str:
        return self.message


def warn(notes: Iterable[tuple[str, str, bool]]) -> None:
    """Issues each note from the user's own line."""
    for note in notes:
        level, frame = 1, sys._getframe()
        while frame.f_back and frame.f_globals.get("__package__") == __package__:
            level, frame = level + 1, frame.f_back
        warnings.warn(Note(*note), stacklevel=level)
