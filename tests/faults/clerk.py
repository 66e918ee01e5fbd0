"""One of a crowd: writes in every way that the API allows, and keeps its own count of what was acknowledged."""

import random
import time
from collections import Counter
from decimal import Decimal

from tests.faults.plant import RECORDS, reading


class Clerk:
    def __init__(self, plant, contested_id, seed):
        self.added = 0
        self.done = Counter()
        self._plant = plant
        self._contested = f"{RECORDS}{contested_id}/"
        self._random = random.Random(seed)
        self._own = []

    def work(self, until):
        steps = [self.add, self.add, self.correct, self.withdraw, self.contest, self.attach, self.import_file]
        while time.monotonic() < until:
            step = self._random.choice(steps) if self._own else self.add
            step()
            self.done[step.__name__] += 1
        return self

    def add(self):
        energy, key = self._energy(), self._name()
        (record,) = _expect(self._plant.save(energy, key), 201)["records"]
        if self._random.random() < 0.2:  # as if the answer had been lost
            assert _expect(self._plant.save(energy, key), 200)["records"] == [record]
        self._own.append(record)
        self.added += energy

    def correct(self):
        self._own.append(_expect(self._correct(self._own.pop()), 200))

    def withdraw(self):
        record = self._own.pop()
        withdrawal = {"revision": record["revision"], "reason": "Entered twice"}
        _expect(self._plant.send(f"{RECORDS}{record['id']}/withdrawal/", withdrawal), 200)
        self.added -= _energy_of(record)

    def contest(self):
        """Everyone corrects this one record. Whoever has not seen its last revision is refused."""
        _expect(self._correct(_expect(self._plant.get(self._contested), 200)), 200, 409)

    def attach(self):
        """Few contents, so that several clerks store the same bytes at once."""
        content = b"Meter card %d" % self._random.randrange(50)
        _expect(self._plant.send_file("evidence/", "card.txt", content, subject=self._own[-1]["subject"]), 201)

    def import_file(self):
        energies = [self._energy() for _ in range(5)]
        content = "date,energy [MWh]\n" + "".join(f"2024-03-01,{energy}\n" for energy in energies)
        upload = _expect(self._plant.send_file("imports/", "meter.csv", content.encode(), table="generation"), 201)
        # If others have meanwhile added rows like these, the import stores nothing and shows a new preview.
        if upload["ready"] and _expect(self._plant.send(f"imports/{upload['id']}/commit/"), 200)["state"] == "done":
            assert upload["preview"]["added"] == len(energies)
            self.added += sum(energies)

    def _correct(self, record):
        energy = self._energy()
        correction = {**reading(energy), "revision": record["revision"], "reason": "Misread"}
        reply = self._plant.send(f"{RECORDS}{record['id']}/", correction, "PUT")
        if reply.status == 200:
            self.added += energy - _energy_of(record)
        return reply

    def _energy(self):
        """Even, so that each moves the credits, and all but certainly unlike any other."""
        return 2 * self._random.randrange(1, 10**9)

    def _name(self):
        return self._random.randbytes(12).hex()


def _energy_of(record):
    return int(Decimal(record["values"]["energy"]))


def _expect(reply, *statuses):
    assert reply.status in statuses, reply.body
    return reply.json()
