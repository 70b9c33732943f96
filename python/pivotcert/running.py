"""Runs a long call of the library so that it shows progress and stops at Ctrl-C.

Python notices a signal only on its main thread, between two steps of its own. So the call gets a
thread, and the caller's thread waits for it in short steps.
"""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypedDict, TypeVar

from pivotcert import _native
from pivotcert.results import Interrupted

Result = TypeVar("Result")
Progress = bool | Callable[[str], object] | None


class Control(TypedDict, total=False):
    """The keywords that every long call takes."""

    timeout: float | None
    jobs: int
    budget: int
    # A function that takes each line. By default they are shown on a terminal and in Jupyter.
    progress: Progress


class _Display:
    """One line on standard error that is rewritten, below the lines that are worth keeping."""

    def __init__(self, progress: Progress) -> None:
        if progress is None:
            progress = "ipykernel" in sys.modules or bool(sys.stderr and sys.stderr.isatty())
        self._progress = progress
        self._quiet_until = time.monotonic() + 1
        self._shown = ""

    def update(self, watch: _native.Watch) -> None:
        milestones, line = watch.take_news()
        if callable(self._progress):
            for news in filter(None, [*milestones, line]):
                self._progress(news)
        elif self._progress:
            for milestone in milestones:
                self.replace("", milestone + "\n")
            if line and time.monotonic() > self._quiet_until:
                self.replace(line)

    def replace(self, line: str, kept: str = "") -> None:
        blank = f"\r{' ' * len(self._shown)}\r" if self._shown else ""
        self._shown = line
        if blank or kept or line:
            print(blank + kept + line, end="", file=sys.stderr, flush=True)


def run(
    command: Callable[[dict[str, object], _native.Watch], Result],
    options: Mapping[str, object],
    control: Control,
) -> Result:
    if unknown := control.keys() - Control.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    watch = _native.Watch()
    display = _Display(control.get("progress"))
    with ThreadPoolExecutor(1) as thread:
        try:
            call = thread.submit(command, {**options, **control}, watch)
            try:
                while wait([call], timeout=0.1).not_done:
                    display.update(watch)
                display.update(watch)
            except KeyboardInterrupt:
                watch.stop()
                raise Interrupted(None if call.exception() else call.result()) from None
        finally:
            watch.stop()
            display.replace("")
    return call.result()
