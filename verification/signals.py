from django.dispatch import Signal

#: Sent after commit, with `version_id`.
version_submitted = Signal()

#: Sent after commit, with `opinion_id`.
opinion_given = Signal()
