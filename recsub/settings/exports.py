"""Settings that overrule what recsub would work out about an export."""

from recsub.settings.base import BaseSettings


class ExportSettings(BaseSettings):
    """How to read the exports."""
