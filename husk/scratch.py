"""A throwaway installation, for the benchmark and the tests."""

import os
from pathlib import Path

from husk.keys import Keys


def use_scratch_installation(data: Path, keep: tuple[str, ...] = ()) -> None:
    """Call before the settings load. Drops Husk's variables, so that no real installation can be reached.

    `HUSK_CACHE` stays, as it holds only programs. So do the variables that begin with one of `keep`.
    """
    for name in list(os.environ):
        if name.startswith("HUSK_") and name != "HUSK_CACHE" and not name.startswith(keep):
            del os.environ[name]
    os.environ["HUSK_DATA"] = str(data)
    Keys(data).create_missing()
