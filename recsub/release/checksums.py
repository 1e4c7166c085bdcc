"""The SHA-256 of a release's files."""

import hashlib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from recsub.release.summary import FILE, Summary


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def checksums(folder: Path) -> dict[str, str]:
    """Of every file under `folder` but the summary, which holds them."""
    paths = sorted(path for path in folder.rglob("*") if path.is_file() and path != folder / FILE)
    with ThreadPoolExecutor(2) as pool:
        digests = list(pool.map(_digest, paths))
    return dict(zip((path.relative_to(folder).as_posix() for path in paths), digests, strict=True))


def damage(folder: Path, summary: Summary, names: list[str]) -> list[str]:
    """What is wrong with each of the named files, if it is not as the summary records it."""
    findings = []
    for name in names:
        path = folder / name
        if name not in summary.files:
            findings.append(f"{name} has no checksum in {FILE}")
        elif Path(name).is_absolute() or ".." in Path(name).parts or not path.is_file():
            findings.append(f"{name} is missing")
        elif _digest(path) != summary.files[name]:
            findings.append(f"{name} has changed since it was written")
    return findings
