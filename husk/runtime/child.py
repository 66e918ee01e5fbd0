"""A child process that cannot outlive its parent."""

import contextlib
import os
import signal
import subprocess
from collections.abc import Sequence
from typing import Any

# Waits for its standard input to close, which happens however the parent dies, and then ends the child's group.
_WATCHDOG = """
read -r _
kill -s "$2" "$1"
for _ in 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15; do kill -s 0 -- "-$1" || exit 0; sleep 0.2; done
kill -s KILL -- "-$1"
"""


class Child:
    """Runs in a session of its own, so that Ctrl-C reaches only the parent, which stops its children in order."""

    def __init__(self, command: Sequence[str], stop_signal: signal.Signals = signal.SIGTERM, **options: Any) -> None:
        self._stop_signal = stop_signal
        self._process = subprocess.Popen(command, stdin=subprocess.DEVNULL, start_new_session=True, **options)
        self._watchdog = subprocess.Popen(
            ["/bin/sh", "-c", _WATCHDOG, "husk-watchdog", str(self.pid), stop_signal.name.removeprefix("SIG")],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )

    @property
    def pid(self) -> int:
        return self._process.pid

    @property
    def running(self) -> bool:
        return self._process.poll() is None

    def ask_to_stop(self) -> None:
        self._process.send_signal(self._stop_signal)

    def wait_or_kill(self, seconds: float) -> None:
        """Give the process this long to end, then kill whatever is left of its group."""
        if self._watchdog.returncode is not None:
            return
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._process.wait(seconds)
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(self.pid, signal.SIGKILL)
        self._process.wait()
        self._watchdog.kill()
        self._watchdog.communicate()

    def stop(self, seconds: float = 5) -> None:
        self.ask_to_stop()
        self.wait_or_kill(seconds)
