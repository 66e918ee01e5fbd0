"""What the services announce after commit. `calculations.tasks` turns each into work for the worker."""

from django.dispatch import Signal

#: With `trial_ids`: the previews of a draft factor that are still to be calculated.
trials_wanted = Signal()
#: With `project_ids`: those that can use the value that was just published.
factor_published = Signal()
