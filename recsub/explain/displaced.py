"""Which of a page's best links made way for which link."""

from collections.abc import Sequence
from typing import TypeVar

Key = TypeVar("Key")


def displaced_by(best: Sequence[Key], shown: Sequence[Key]) -> dict[Key, Key]:
    """Both lists have the best first. The last of the best goes first, for the best newcomer."""
    gone = [target for target in reversed(best) if target not in shown]
    new = [target for target in shown if target not in best]
    return dict(zip(gone, new, strict=False))
