"""What Husk's source consists of."""

import tomllib

from husk.paths import CODE_ROOT

_PROJECT = tomllib.loads((CODE_ROOT / "pyproject.toml").read_text("utf-8"))
PACKAGES = _PROJECT["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"]
