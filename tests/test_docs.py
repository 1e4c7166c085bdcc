"""The docs' commands and examples run, their links lead somewhere, and no setting is left out."""

import os
import re
import shutil
import subprocess
import sys
from contextlib import chdir
from pathlib import Path

import pytest

import recsub
from recsub import database
from recsub.audit import registry
from recsub.cli import COMMANDS
from recsub.release.summary import Summary
from recsub.settings.merchant import MerchantSettings
from tests.pipeline.helpers import random_shop

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MANUAL = "\n".join(page.read_text() for page in PAGES)


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text(), re.M | re.S)


def run(folder, *command):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"PATH": path}
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def clone(tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    return tmp_path


@pytest.mark.parametrize("page", ["README.md", "docs/guide.md"])
def test_the_commands_run(clone, page):
    scripts = [block for block in blocks(page, "sh") if block.startswith("recsub ")]
    assert scripts
    for script in scripts:
        assert run(clone, "bash", "-euc", script)


def test_the_make_targets_that_are_named_exist():
    scripts = "".join(block for page in PAGES for block in blocks(page, "sh"))
    targets = {
        *re.findall(r"^make ([\w-]+)", scripts, re.M),
        *re.findall(r"`make ([\w-]+)", MANUAL),
    }
    assert {"demo", "test"} <= targets
    # make takes any existing file or folder for a target that is done.
    assert targets <= set(re.findall(r"^([\w-]+):", (ROOT / "Makefile").read_text(), re.M))
    assert "recsub demo" in run(ROOT, "make", "--dry-run", "demo")


def test_the_python_example_runs(clone):
    (example,) = blocks("docs/python.md", "python")
    assert "of at most" in run(clone, sys.executable, "-c", example)


def test_the_query_in_the_docs_gives_the_bound(tmp_path):
    result = random_shop(4, items=200, candidates=60).solve(tmp_path, head_page_share=0.15)
    assert result.certificate["price"].sum() > 0
    (query,) = blocks("docs/formats.md", "sql")
    with chdir(result.out), database.connect() as db:
        assert db.sql(query).fetchall() == [(result.summary["bound"],)]


def test_everything_public_is_documented():
    names = [
        *MerchantSettings.model_fields,
        *Summary.model_fields,
        *registry.AUDITS,
        *(f"recsub {command}" for command in COMMANDS),
    ]
    assert [name for name in names if not re.search(rf"`{name}\b", MANUAL)] == []


def test_the_public_api_is_what_its_page_lists():
    page = (ROOT / "docs/python.md").read_text()
    listed = set(re.findall(r"^(?:## `(?:recsub\.)?|\| `(?=[A-Z]))(\w+)", page, re.M))
    assert listed == set(recsub.__all__)
    assert all(getattr(recsub, name) for name in listed)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_the_runbook_names_each_audit_that_an_export_or_a_setting_can_make_block():
    runbook = (ROOT / "docs" / "runbook.md").read_text()
    alerts = " ".join(re.findall(r"^\| blocked by ([^|]*)", runbook, re.MULTILINE))
    named = set(re.findall(r"\w+", alerts))
    names = {"score_loss", *(name for name, audit in registry.AUDITS.items() if audit.accept)}
    assert {name for name in names - named if not name.endswith("_drift")} == set()
