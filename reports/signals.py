"""What the services announce after commit. `reports.tasks` turns it into work for the worker."""

from django.dispatch import Signal

#: With `document_id`: a document that waits to be rendered.
document_waiting = Signal()
