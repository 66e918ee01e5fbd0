pytest_plugins = [
    "tests.support.browser",
    "tests.support.database",
    "tests.support.worked",
    "tests.support.programs",
    "tests.support.site",
]
