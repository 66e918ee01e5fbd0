from django.dispatch import Signal

#: Sent after a submission or an opinion has been committed.
checkpoint_signed = Signal()
