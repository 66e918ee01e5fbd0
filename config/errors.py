class CommandError(Exception):
    """A failure the operator can put right: `husk` prints the message, without a traceback, and exits 1."""
