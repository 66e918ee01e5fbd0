import time


def wait_for(condition, seconds=180):
    """Poll until `condition()` gives something true, and return that. The limit only ends a test that would hang."""
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"still false after {seconds} s: {condition}"
        time.sleep(0.05)
    return result
