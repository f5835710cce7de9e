"""Clocks and memory gauges. Peers' processes import this too, so it imports nothing heavy."""

import multiprocessing
import os
import re
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import psutil

Result = TypeVar("Result")


class Cost(NamedTuple):
    """Seconds on the clock and in the processor, and the peak of resident memory in MB."""

    wall: float
    cpu: float
    peak: float

    def cells(self) -> list[str]:
        return [duration(self.wall), duration(self.cpu), f"{self.peak:.0f} MB"]


COST_HEADINGS = ["wall", "CPU", "peak memory"]


def duration(seconds: float) -> str:
    return f"{1e3 * seconds:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def markdown(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [f"| {' | '.join(map(str, row))} |" for row in (headings, *rows)]
    return "\n".join([lines[0], "|---" * len(headings) + "|", *lines[1:]])


def best_of(work: Callable[[], Result], seconds: float = 2.0) -> tuple[Result, Cost]:
    """The least times of as many runs as start within `seconds`; the memory is the process's."""
    walls, cpus, end = [], [], time.perf_counter() + seconds
    while True:
        wall, cpu = time.perf_counter(), time.process_time()
        result = work()
        walls.append(time.perf_counter() - wall)
        cpus.append(time.process_time() - cpu)
        if time.perf_counter() > end:
            return result, Cost(min(walls), min(cpus), _own_peak() / 1e6)
        del result  # or it would count toward the next run's memory


def _own_peak() -> int:
    if sys.platform == "win32":
        return int(psutil.Process().memory_info().peak_wset)
    if sys.platform == "linux":  # its getrusage would report the parent's peak, if that is higher
        status = Path("/proc/self/status").read_text(encoding="utf-8")
        return 1024 * int(re.findall(r"VmHWM:\s*(\d+)", status)[0])
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def in_own_process(
    function: Callable[..., Result], *arguments: Any, environment: Mapping[str, str] | None = None
) -> Result:
    before = dict(os.environ)
    os.environ.update(environment or {})
    try:
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            return pool.submit(function, *arguments).result()
    finally:
        os.environ.clear()
        os.environ.update(before)


def command_cost(command: Sequence[str], folder: Path) -> Cost:
    """The memory is that of the command and all its descendants together, read 5 times a second.

    Pages that they share are counted in each. Windows does not report the descendants' CPU time.
    """
    ended, samples = threading.Event(), [0]

    def watch(root: psutil.Process) -> None:
        while not ended.wait(0.05 if len(samples) < 10 else 0.2):
            with suppress(psutil.Error):  # a process ended meanwhile
                tree = [root, *root.children(recursive=True)]
                samples.append(sum(member.memory_info().rss for member in tree))

    start, before = time.perf_counter(), os.times()
    with subprocess.Popen(
        command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
    ) as process:
        threading.Thread(target=watch, args=[psutil.Process(process.pid)], daemon=True).start()
        output = process.communicate()[0].decode("utf-8", "replace")
    wall, after = time.perf_counter() - start, os.times()
    ended.set()
    if process.returncode:
        raise RuntimeError(f"{' '.join(command)} failed:\n{output[-3000:]}")
    cpu = after.children_user + after.children_system
    return Cost(wall, cpu - before.children_user - before.children_system, max(samples) / 1e6)
