"""The import rules, and what docs/architecture.md says of the steps and their tables."""

import ast
import re
import subprocess
import sys
from pathlib import Path

import pytest

from recsub import pipeline
from recsub.job import STEPS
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


def running(node):
    """Its nodes, but for those that only a type checker sees."""
    if not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
        yield node
        for child in ast.iter_child_nodes(node):
            yield from running(child)


def imports_of(path):
    for node in running(ast.parse(path.read_text())):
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


def documented(header):
    """The rows of the page's table that starts so, each cell as the names that it sets as code."""
    page = (ROOT / "docs/architecture.md").read_text()
    rows = page[page.index(f"| {header} |") :].split("\n\n")[0].splitlines()[2:]
    return [[re.findall("`([^`]+)`", cell) for cell in row.split("|")[1:-1]] for row in rows]


def test_the_library_imports_one_way():
    order = [name for names, _ in documented("in the library") for name in names]
    files = {}
    for path in files_of("library"):
        files.setdefault(path.relative_to(ROOT).parts[1].removesuffix(".py"), []).append(path)
    assert sorted(order) == sorted(files.keys() - {"__init__"})
    for place, name in enumerate(order):
        assert offenders(files[name], [f"recsub.{later}" for later in order[place + 1 :]]) == []


def test_the_page_gives_each_steps_tables():
    assert pipeline.read.__name__ in STEPS
    assert {name: (set(reads), set(makes)) for (name,), _, reads, makes in documented("step")} == {
        name: (set(step.reads), set(step.makes)) for name, step in STEPS.items()
    }


def test_the_page_names_the_file_that_makes_each_table():
    rows = documented("table | has a row for each") + documented("table | used for")
    makers = {table: files for tables, _, files in rows for table in tables if "*" not in table}
    queries = "".join(path.read_text() for path in (ROOT / "sql").rglob("*.sql"))
    created = re.findall(r"CREATE (?:OR REPLACE )?(?:TEMP )?(?:TABLE|VIEW) ([a-z_]+)", queries)
    handed_on = [table for step in STEPS.values() for table in step.makes]
    assert {name for name in created + handed_on if not name.startswith("export_")} <= set(makers)
    for table, files in makers.items():
        text = "".join((ROOT / file).read_text() for file in files)
        assert re.search(rf'(TABLE |VIEW |"|^ +(\w+ )*){table}\b', text, re.M), table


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
