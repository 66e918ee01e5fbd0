"""What the services announce after commit. `monitoring.tasks` turns it into work for the worker."""

from django.dispatch import Signal

#: With `upload_id`: a file that waits to be checked or stored.
upload_waiting = Signal()
