pytest_plugins = [
    "tests.support.programs",
    "tests.support.quick",
    "tests.support.browser",
    "tests.support.database",
    "tests.support.documents",
    "tests.support.worked",
    "tests.support.site",
]
