"""Settings for the tests. Each pytest process gets a data directory, and so a PostgreSQL, of its own."""

import tempfile
from pathlib import Path

from husk.scratch import use_scratch_installation

use_scratch_installation(Path(tempfile.mkdtemp(prefix="husk-test-")), keep=("HUSK_TEST_",))

from config.settings import *  # noqa: F403
from config.settings import DATABASES

# Under its usual name, the test database is also the one that a real site on this data directory uses.
DATABASES["default"]["TEST"] = {"NAME": DATABASES["default"]["NAME"]}
CELERY_TASK_ALWAYS_EAGER = True
CELERY_TASK_EAGER_PROPAGATES = True
PASSWORD_HASHERS = ["tests.support.passwords.QuickHasher"]
WHITENOISE_AUTOREFRESH = True  # or every test client would list all static files first
