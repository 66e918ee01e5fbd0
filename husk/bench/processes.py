"""Running a program for its time and its peak memory."""

import subprocess
import sys
from typing import NamedTuple

from config.errors import CommandError
from husk.paths import CODE_ROOT

# A process starts with its parent's peak memory as its own, so a small one stands between the benchmark and it.
_METER = """
import os, sys, time
started = time.perf_counter()
_pid, status, usage = os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ), 0)
peak = usage.ru_maxrss * (1 if sys.platform == 'darwin' else 1024)
print(f"\\n{time.perf_counter() - started} {peak} {usage.ru_utime + usage.ru_stime}")
sys.exit(bool(status))
"""


class Usage(NamedTuple):
    seconds: float
    peak: int
    output: str
    processor_seconds: float = 0


def run_program(*words: object) -> Usage:
    command = list(map(str, words))
    done = subprocess.run([sys.executable, "-S", "-c", _METER, *command], cwd=CODE_ROOT, capture_output=True, text=True)
    if done.returncode:
        raise CommandError(f"{' '.join(command)} failed:\n{done.stderr[-2000:]}")
    output, _break, figures = done.stdout.rstrip().rpartition("\n")
    seconds, peak, processor = figures.split()
    return Usage(float(seconds), int(peak), output, float(processor))


def run_module(module: str, *words: object) -> Usage:
    return run_program(sys.executable, "-m", module, *words)
