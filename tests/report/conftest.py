import os
import shutil

import pytest

import recsub
from recsub.errors import AuditError
from recsub.generate import Shop
from tests.report.helpers import hostile_shop


@pytest.fixture(scope="session")
def acme(tmp_path_factory):
    """A generated shop's exports."""
    files = Shop(items=600, name="acme").write(tmp_path_factory.mktemp("acme"))
    return {kind: getattr(files, kind) for kind in ("similarity", "traffic", "catalog")}


@pytest.fixture(scope="session")
def solved(acme, tmp_path_factory):
    return recsub.solve(**acme, out=tmp_path_factory.mktemp("solved"), links_per_page=3)


@pytest.fixture(scope="session")
def hostile(tmp_path_factory):
    """A result whose ids, titles and URLs are markup, and beside it a run that was blocked."""
    folder = tmp_path_factory.mktemp("hostile")
    files, rules = hostile_shop(folder)
    result = recsub.solve(**files, out=folder / "out")
    with pytest.raises(AuditError):
        recsub.solve(**files, rules=rules, out=folder / "out", audits={"rules": "block"})
    return result


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        if os.environ.get("CI"):
            pytest.fail("CI must open the reports in a browser, and chromium is not on PATH")
        pytest.skip("chromium is not on PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)
