from django.dispatch import Signal

#: Sent after the commit of a change that can move a project's results, with `project_id` and `revision`.
#: A receiver that fails is logged and never fails the save.
project_changed = Signal()
