"""The import rules."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

from tests.pipeline.helpers import corner_shop

ROOT = Path(__file__).resolve().parents[1]
UNMAPPED = ("flows", "tasks", "sql")
FORBIDDEN = {
    "recsub/cli": (),
    "flows": ("recsub.cli",),
    "tasks": ("recsub.cli", "recsub.flows"),
    "library": ("recsub.cli", "recsub.flows", "recsub.tasks", "prefect"),
    "sql": ("recsub", "prefect"),
}


def files_of(layer):
    if layer != "library":
        return list((ROOT / layer).rglob("*.py"))
    others = {"cli", "__main__.py", *UNMAPPED}
    package = ROOT / "recsub"
    return [
        path for path in package.rglob("*.py") if path.relative_to(package).parts[0] not in others
    ]


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def offenders(paths, forbidden):
    assert paths
    prefixes = tuple(f"{name}." for name in forbidden)
    return [
        (path, name)
        for path in paths
        for name in imports_of(path)
        if f"{name}.".startswith(prefixes)
    ]


@pytest.mark.parametrize("layer", FORBIDDEN)
def test_a_layer_imports_only_those_below_it(layer):
    assert offenders(files_of(layer), (*FORBIDDEN[layer], *UNMAPPED)) == []


def test_a_package_of_the_workspace_imports_only_those_before_it():
    order = ["store", "timing", "alerting", "destinations", "releases", "nights", "monitor"]
    folder = ROOT / "recsub/workspace"
    assert {path.parent.name for path in folder.glob("*/*.py")} == set(order)
    for place, name in enumerate(order):
        later = [f"recsub.workspace.{each}" for each in order[place + 1 :]]
        assert offenders(list((folder / name).glob("*.py")), later) == []


def loaded_by(code):
    script = f"import sys\n{code}\nprint(*sys.modules)"
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    return set(done.stdout.split())


def test_solve_loads_no_prefect_and_verify_no_algorithm(tmp_path):
    files = {kind: str(path) for kind, path in corner_shop().write(tmp_path).items()}
    out = str(tmp_path / "out")
    assert "prefect" not in loaded_by(f"import recsub; recsub.solve(**{files!r}, out={out!r})")
    verified = loaded_by(f"from recsub.cli import main; assert main(['verify', {out!r}]) == 0")
    assert not {"recsub.choose", "numba"} & verified


def test_every_query_opens_with_what_it_is():
    queries = list((ROOT / "sql").rglob("*.sql"))
    assert queries
    assert [path for path in queries if not path.read_text().startswith("-- ")] == []
