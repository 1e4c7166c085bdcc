"""A folder with a recsub.toml: its merchants, their releases and their history."""

from recsub.workspace.config import Workspace
from recsub.workspace.merchant import Merchant, Release

__all__ = ["Merchant", "Release", "Workspace"]
