import stat

import pytest

from husk.cli import main
from husk.keys import Keys


@pytest.fixture
def keys(tmp_path, monkeypatch):
    monkeypatch.setenv("HUSK_DATA", str(tmp_path))
    return Keys(tmp_path)


def test_rotation_keeps_every_public_key_and_no_old_private_one(keys, tmp_path):
    assert main(["keys", "create"]) == 0
    first_private, seen = keys.signing_key(), keys.public_keys()
    for _ in range(2):
        assert main(["keys", "rotate"]) == 0
        seen.insert(0, keys.public_keys()[0])

    assert keys.public_keys() == seen
    assert len(set(seen)) == 3
    for file in (tmp_path / "keys").iterdir():
        assert first_private not in file.read_text()
        assert stat.S_IMODE(file.stat().st_mode) == 0o600


def test_creating_twice_keeps_the_key(keys):
    main(["keys", "create"])
    first = keys.signing_key()

    main(["keys", "create"])

    assert keys.signing_key() == first


def test_a_damaged_key_is_named_and_not_replaced(keys, tmp_path, capsys):
    keys.rotate()
    (tmp_path / "keys" / "signing-key.pem").write_text("damaged")

    assert main(["keys", "rotate"]) == 1
    assert "signing-key.pem must hold" in capsys.readouterr().err
    assert keys.signing_key() == "damaged"
