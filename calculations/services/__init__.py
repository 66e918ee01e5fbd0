from calculations.services.explanations import explain_warning
from calculations.services.factors import draft_factor, publish_factor
from calculations.services.runs import freeze_run, recalculate

__all__ = ["draft_factor", "explain_warning", "freeze_run", "publish_factor", "recalculate"]
