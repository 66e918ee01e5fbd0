"""Settings for the tests. Each pytest process gets a data directory, and so a PostgreSQL, of its own."""

import os
import tempfile

from config.keys import Keys
from config.paths import data_directory

_KEPT = ("HUSK_TEST_", "HUSK_CACHE")
for _name in [name for name in os.environ if name.startswith("HUSK_") and not name.startswith(_KEPT)]:
    del os.environ[_name]
os.environ["HUSK_DATA"] = tempfile.mkdtemp(prefix="husk-test-")
Keys(data_directory()).create_missing()

from config.settings import *  # noqa: F403
from config.settings import DATABASES

# Under its usual name, the test database is also the one that a real site on this data directory uses.
DATABASES["default"]["TEST"] = {"NAME": DATABASES["default"]["NAME"]}
CELERY_TASK_ALWAYS_EAGER = True
CELERY_TASK_EAGER_PROPAGATES = True
PASSWORD_HASHERS = ["tests.support.passwords.QuickHasher"]
WHITENOISE_AUTOREFRESH = True  # or every test client would list all static files first
