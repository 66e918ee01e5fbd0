import socket

import pytest

from config.errors import CommandError
from husk.runtime import ports


def test_a_port_in_use_is_refused_if_asked_for_and_avoided_if_not(monkeypatch):
    with socket.create_server((ports.LOOPBACK, 0), reuse_port=True) as other_site:
        taken = other_site.getsockname()[1]
        monkeypatch.setattr(ports, "_USUAL_PORT", taken)
        monkeypatch.setattr(ports.time, "sleep", lambda _: None)

        assert ports.choose_port(None) != taken
        with pytest.raises(CommandError, match=f"Port {taken} is in use"):
            ports.choose_port(taken)
