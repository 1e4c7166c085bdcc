"""The failures that recsub explains. Each knows its exit code and whether a retry can help."""


class RecsubError(Exception):
    """A failure with a message for the user: what was found, what was expected, what to do."""

    exit_code = 1
    retryable = False


class ConfigError(RecsubError):
    """Wrong usage or a wrong setting."""

    exit_code = 2


class InputError(RecsubError):
    """An export, a rules file or a release that recsub refuses to read."""

    exit_code = 3


class InputNotReadyError(InputError):
    """An export that is missing or still being written, so a later try may find it."""

    retryable = True


class AuditError(RecsubError):
    """An audit blocked the release."""

    exit_code = 3


class ResourceError(RecsubError):
    """The run needs more memory or disk than it has."""
