"""A folder with a recsub.toml: its merchants, their releases and their history."""

from recsub.workspace.store.config import Workspace
from recsub.workspace.store.folders import Release
from recsub.workspace.store.merchant import Merchant

__all__ = ["Merchant", "Release", "Workspace"]
