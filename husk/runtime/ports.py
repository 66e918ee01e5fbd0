import socket
import time

from config.errors import CommandError

LOOPBACK = "127.0.0.1"
_USUAL_PORT = 8000


def choose_port(wanted: int | None) -> int:
    """The port asked for, 0 meaning any. If none was, the usual one, or any if that is taken.

    The web server would not notice a clash with another Husk: it shares ports on purpose.
    """
    if wanted is None:
        return _free(_USUAL_PORT) or choose_port(0)
    for _ in range(40):  # the server of a run that was just killed may still be closing
        if port := _free(wanted):
            return port
        time.sleep(0.1)
    raise CommandError(f"Port {wanted} is in use or not allowed. Choose another with --port.")


def _free(port: int) -> int | None:
    try:
        with socket.create_server((LOOPBACK, port)) as probe:
            return int(probe.getsockname()[1])
    except OSError:
        return None
