class CannotRun(Exception):
    """Something the operator must put right. The message says what, and is shown without a traceback."""
