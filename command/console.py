"""What the command says on its way: progress on a terminal, and messages in the terms of files and flags."""

from __future__ import annotations

import re
import shutil
import sys
from collections.abc import Sequence

from .study import FLAGS, flag_of

KEYS = "|".join(key for group in FLAGS.values() for key in group)


class Console:
    def __init__(self) -> None:
        self.remarks: list[str] = []  # the command's own
        self.said: set[str] = set()
        self.files: dict[str, tuple[str, Sequence[int]]] = {}  # each role's name, and its rows' numbers
        self.doing = ""

    def show(self, progress: str = "") -> None:
        if sys.stderr.isatty():
            line = progress[:shutil.get_terminal_size().columns - 1]
            print(f"\r{line}\033[K", end="", file=sys.stderr, flush=True)

    def begin(self, doing: str) -> None:
        self.doing = doing
        self.show(doing)

    def name_row(self, found: re.Match[str]) -> str:
        name, numbers = self.files.get(found[2], (found[2], ()))
        return f"row {numbers[int(found[1]) - 1] if int(found[1]) <= len(numbers) else found[1]} of {name}"

    def tell(self, message: str) -> None:
        message = re.sub(r"\brow (\d+) of (people|sites|outlines)\b", self.name_row, message)
        message = re.sub(rf"\b({KEYS}) => ", lambda found: flag_of(found[1]) + " ", message)
        message = re.sub(r"\bminpu\.(\w+_limit)\b", lambda found: flag_of(found[1]), message)
        self.show()
        if message not in self.said:
            print(message, file=sys.stderr)
        self.said.add(message)

    def remark(self, message: str) -> None:
        self.remarks.append(message)
        self.tell(f"NOTICE:  {message}")

    def listen(self, notice: str) -> None:
        progress = re.match(r"\S+\s+minpu (\d+)[.\d]* s: (.*)", notice)
        if progress:
            self.show(f"{self.doing}, {progress[1]} s: {progress[2]}")
        else:
            self.tell(notice)
