from django.utils.translation import gettext as _

from calculations.models import Explanation
from calculations.selectors import explanations_of, standing_of
from methodologies.engine.errors import InputError, Problem
from methodologies.engine.text import Message
from projects.access import Permission
from projects.errors import Conflict
from projects.models import Project, User
from projects.writes import change

LONGEST_EXPLANATION = 4000


def explain_warning(actor: User, project: Project, key: str, text: str) -> Explanation:
    """Say why the warning with this `Check.key` may stand. An earlier explanation stays in the history."""
    with change(actor, project, Permission.ENTER_DATA) as write:
        text = text.strip()
        if not 0 < len(text) <= LONGEST_EXPLANATION or "\0" in text:
            cause = Message("Write an explanation of up to {limit} characters.", limit=LONGEST_EXPLANATION)
            raise InputError(Problem(cause, column="text"))
        standing = standing_of(project)
        key = standing.present_key(key)
        unlocked = (figures for figures in standing.periods if not figures.period.is_locked)
        warnings = {
            check.key: (check, figures.period)
            for figures in unlocked
            for check in figures.checks
            if check.level == "warning"
        }
        if key not in warnings:
            raise Conflict(_("This warning has changed or gone, or its period has been submitted."))
        check, period = warnings[key]
        earlier = explanations_of(project, run=standing.run).get(key)
        explanation = Explanation.objects.create(project=project, key=key, text=text, author=actor)
        write.log(
            "warning.explained",
            subject=period.subject if check.period else "",
            before=earlier and {"explanation": earlier.text},
            after={"warning": str(check.message), "key": key, "explanation": text},
            affects_results=False,
        )
        return explanation
