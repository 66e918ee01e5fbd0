from tests.access.matrix import EDITORS, MEMBERS, OWNER, SIGNED_IN, VERIFIER, Route
from tests.support.reviews import issue, make_ready, submit, verify
from verification.services import raise_finding
from verification.services.desk import draw_sample


def _period(world):
    return {"period_id": make_ready(world.project).pk}


def _submitted(world):
    return submit(make_ready(world.project))


def _submitted_period(world):
    return {"period_id": _submitted(world).period_id}


def _version(world):
    return {"version_id": _submitted(world).pk}


def _verified(world):
    return {"version_id": verify(make_ready(world.project)).version_id}


def _issued(world):
    period = make_ready(world.project)
    issue(period)
    return {"period_id": period.pk}


def _finding(world):
    return {"finding_id": raise_finding(world.verifier, _submitted(world).period, "cl", "Meter", "Which one?").pk}


def _sample(world):
    return {"sample_id": draw_sample(world.verifier, _submitted(world), "seed", 1).pk}


def _comment(action):
    return lambda world: {"text": "The main one.", "action": action}


ROUTES = [
    Route("portfolio", SIGNED_IN),
    Route("verification:inbox", SIGNED_IN),
    Route("verification:review", MEMBERS),
    Route("verification:submit", OWNER, "post", _period),
    Route("verification:dispatch", OWNER, "post", _period),
    Route("verification:issuance", OWNER, "post", _period),
    Route("verification:correct_dispatch", OWNER, "post", _issued),
    Route("verification:correct_issuance", OWNER, "post", _issued),
    Route("verification:version", MEMBERS, arguments=_version),
    Route("verification:contents", MEMBERS, arguments=_version),
    Route("verification:version_checkpoint", MEMBERS, arguments=_version),
    Route("verification:opinion_checkpoint", MEMBERS, arguments=_verified),
    Route("verification:opinion", VERIFIER, "post", _version),
    Route("verification:return", VERIFIER, "post", _version),
    Route("verification:withdraw", OWNER, "post", _version),
    Route("verification:compare", MEMBERS, arguments=_version),
    Route("verification:influence", MEMBERS, arguments=_version),
    Route("verification:influence", VERIFIER, "post", _version),
    Route("verification:judgements", MEMBERS, arguments=_version),
    Route("verification:samples", MEMBERS, arguments=_version),
    Route("verification:samples", VERIFIER, "post", _version),
    Route("verification:sample", MEMBERS, arguments=_sample),
    Route("verification:sample", VERIFIER, "post", _sample),
    Route("verification:raise_finding", VERIFIER, "post", _submitted_period),
    Route("verification:finding", MEMBERS, arguments=_finding),
    Route("verification:finding", EDITORS | VERIFIER, "post", _finding, _comment("answer")),
    Route("verification:finding", VERIFIER, "post", _finding, _comment("close")),
]
