import os
import signal
import stat

import psutil

from husk.paths import BROKER_DATABASE
from husk.runtime import broker
from husk.runtime.postgres import Postgres


def test_it_runs_unprivileged_inside_a_closed_folder_and_keeps_its_data_through_a_crash(tmp_path):
    home = tmp_path / "บ้าน with spaces"
    home.mkdir(mode=0o700)
    data = home / ("long" * 40)
    with Postgres(data, durable=False) as postgres:
        with postgres.connect() as connection:
            connection.execute("CREATE TABLE kept AS SELECT 'แกลบ' AS fuel")
            assert connection.execute("SHOW listen_addresses").fetchone() == ("",)
        assert psutil.Process(postgres.child.pid).uids().real != 0
        os.kill(postgres.child.pid, signal.SIGKILL)

    # As after a reboot, the recorded process id now belongs to another program, which must be left alone.
    pid_file = data / "postgres" / "postmaster.pid"
    pid_file.write_text(f"{os.getpid()}\n" + pid_file.read_text().partition("\n")[2])

    with Postgres(data, durable=False) as postgres, postgres.connect() as connection:
        assert connection.execute("SELECT fuel FROM kept").fetchone() == ("แกลบ",)
    assert [stat.S_IMODE(folder.stat().st_mode) for folder in (home, data)] == [0o700, 0o700]


def test_a_dead_workers_task_is_offered_again_but_not_for_ever(postgres):
    broker.install(postgres)
    with postgres.connect(BROKER_DATABASE) as connection:
        connection.execute("SELECT pgmq.create('trial')")
        connection.execute("SELECT pgmq.send('trial', '{}'::jsonb)")

        def take():
            return len(connection.execute("SELECT * FROM pgmq.read('trial', 3600, 1)").fetchall())

        deliveries = []
        for _ in range(7):
            deliveries.append(take())
            assert take() == 0
            broker.release_unfinished(postgres, "trial")

    assert deliveries == [1, 1, 1, 1, 1, 0, 0]
