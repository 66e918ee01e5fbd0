"""What must hold while the file store is away, be it a folder or a bucket."""

from tests.faults.plant import meter_file


def with_store_away(plant, take_away, bring_back):
    evidence = plant.send_file("evidence/", "earlier.txt", b"earlier").json()
    download = f"evidence/{evidence['id']}/file/"
    upload = plant.check_file(meter_file(10))
    events = plant.project.events.count()

    take_away()
    try:
        assert plant.send_file("evidence/", "ticket.txt", b"ticket").status == 503
        assert plant.send_file("imports/", "meter.csv", meter_file(5), table="generation").status == 503
        assert plant.get(download).status == 503
        refused = plant.send(upload + "commit/").json()
        assert refused["state"] == "checked"
        assert "file store" in refused["preview"]["problems"][0]["message"]
        assert (plant.project.events.count(), plant.project.evidence.count()) == (events, 1)
        assert plant.save(100).status == 201
    finally:
        bring_back()

    plant.assert_settles_at(added=100)
    assert plant.get(download).body == b"earlier"
    assert plant.send_file("evidence/", "ticket.txt", b"ticket").status == 201
    assert plant.send(upload, method="PATCH").json()["ready"]
    assert plant.send(upload + "commit/").json()["state"] == "done"
    plant.assert_settles_at(added=120)
