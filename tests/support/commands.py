"""Running `husk` as a real process."""

import contextlib
import os
import re
import subprocess
import sys

import psutil

from husk.paths import CODE_ROOT
from tests.support.waiting import wait_for

HUSK = (sys.executable, "-m", "husk")


def _options(variables, cwd):
    inherited = {name: value for name, value in os.environ.items() if name != "DJANGO_SETTINGS_MODULE"}
    return {"cwd": cwd, "env": inherited | {name: str(value) for name, value in variables.items()}, "text": True}


def husk(*words, program=HUSK, cwd=CODE_ROOT, expect=0, **variables):
    """Run to the end. Unless HUSK_DATA is given, the command works on the test's own database and files."""
    result = subprocess.run([*program, *map(str, words)], capture_output=True, **_options(variables, cwd))
    assert result.returncode == expect, result.stdout + result.stderr
    assert "Traceback" not in result.stderr, result.stderr
    return result


class Running:
    """A command that goes on until it is stopped, with all its output in `log`."""

    def __init__(self, log, *words, program=HUSK, cwd=CODE_ROOT, **variables):
        self.log = log
        self._stopping = False
        with log.open("w") as output:
            command = [*program, *map(str, words)]
            self.process = subprocess.Popen(command, stdout=output, stderr=output, **_options(variables, cwd))

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.ask_to_stop()
        self.process.wait()
        print(self.log.read_text())

    def ask_to_stop(self):
        if not self._stopping:
            self._stopping = True
            self.process.terminate()

    def wait_for_site(self):
        """The address that `husk` prints, and each role's e-mail and password."""
        wait_for(lambda: "Ctrl-C" in self.log.read_text() or self.process.poll() is not None, seconds=300)
        output = self.log.read_text()
        assert self.process.poll() is None, output
        sign_ins = {
            role: (email, password) for role, email, password in re.findall(r"  (\w+) +(\S+@\S+) +(.+)", output)
        }
        return re.search(r"running at (\S+)/", output)[1], sign_ins

    def descendants(self):
        return psutil.Process(self.process.pid).children(recursive=True)


def kill_family(pid):
    """SIGKILL for a process and all its descendants, none of which gets to see another go."""
    parent = psutil.Process(pid)
    family = [parent, *parent.children(recursive=True)]
    for signal_to in (psutil.Process.suspend, psutil.Process.kill):
        for process in family:
            with contextlib.suppress(psutil.NoSuchProcess):
                signal_to(process)
    wait_for(lambda: not any_alive(family))


def any_alive(processes):
    for process in processes:
        with contextlib.suppress(psutil.NoSuchProcess):
            if process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
                return True
    return False
