import signal
import socket

import pytest

from config.errors import CommandError
from config.runtime import ports
from tests.support.commands import Running, any_alive, husk
from tests.support.visitor import Visitor
from tests.support.waiting import wait_for


def test_the_site_starts_survives_being_killed_and_stops_completely(tmp_path):
    data = tmp_path / "my data"
    # Variables meant for some other program's services must not draw Husk away from its own.
    variables = {"HUSK_DATA": data, "PGSERVICE": "absent", "CELERY_BROKER_URL": "memory://"}
    with Running(tmp_path / "first.log", "--port", 0, **variables) as first:
        url, sign_ins = first.wait_for_site()
        assert list(sign_ins) == ["Proponent", "Verifier", "Administrator"]
        visitor = Visitor(url)
        assert visitor.sign_in(*sign_ins["Proponent"])
        assert "already running" in husk(expect=1, **variables).stderr
        orphans = first.descendants()
        first.process.kill()

    with Running(tmp_path / "second.log", "--port", url.rpartition(":")[2], **variables) as second:
        assert second.wait_for_site() == (url, sign_ins)
        assert not any_alive(orphans)
        assert visitor.get("/accounts/profile/").status == 200
        wait_for(lambda: b"down" not in visitor.get("/healthz").body)
        children = second.descendants()
        second.process.send_signal(signal.SIGINT)
        assert second.process.wait() == 0
        assert not any_alive(children)


def test_a_port_in_use_is_refused_if_asked_for_and_avoided_if_not(monkeypatch):
    with socket.create_server((ports.LOOPBACK, 0), reuse_port=True) as other_site:
        taken = other_site.getsockname()[1]
        monkeypatch.setattr(ports, "_USUAL_PORT", taken)
        monkeypatch.setattr(ports.time, "sleep", lambda _: None)

        assert ports.choose_port(None) != taken
        with pytest.raises(CommandError, match=f"Port {taken} is in use"):
            ports.choose_port(taken)
