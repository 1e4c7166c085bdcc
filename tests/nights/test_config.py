import datetime as dt
import re

import pytest

from recsub.cli import main
from recsub.errors import ConfigError
from recsub.memory import MIB, parse_size
from recsub.workspace import Workspace

ACME = '[merchants.acme]\nsimilarity = "s/{date}/*.csv"\ntraffic = "/data/{merchant}.csv"\n'


def load(folder, text, encoding="utf-8"):
    (folder / "recsub.toml").write_text(text, encoding=encoding)
    return Workspace.load(folder)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_merchant_overrides_the_defaults(tmp_path, encoding):
    defaults = (
        "[defaults]\nlinks_per_page = 4\nmin_inbound = 3\nhead_page_share = 0.2\n"
        'schedule = "0 2 * * *"\naudits = {volume = "warn", churn = "off"}\n'
    )
    own = 'min_inbound = 1\nhead_traffic_share = 0.7\nschedule = ""\naudits.volume = "off"\n'
    settings = load(tmp_path, defaults + ACME + own, encoding).merchant("acme").settings
    assert (settings.links_per_page, settings.min_inbound) == (4, 1)
    assert settings.head_page_share is settings.schedule is None
    assert settings.audits == {"volume": "off", "churn": "off"}


def test_paths_are_relative_to_the_file(tmp_path):
    inputs = load(tmp_path, ACME + 'catalog = "s3://b/{date}.csv"').merchant("acme").inputs
    found = inputs(dt.date(2024, 3, 1))
    assert found.similarity == f"{tmp_path}/s/2024-03-01/*.csv"
    assert (found.traffic, found.catalog) == ("/data/acme.csv", "s3://b/2024-03-01.csv")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (ACME + "links_per_pag = 3", ["merchants.acme", "links_per_pag", "'links_per_page'"]),
        ("[defaults]\nmin_inbond = 3\n" + ACME, ["[defaults]", "'min_inbound'"]),
        ("[merchant.acme]", ["'merchants'"]),
        ("seed = 1", ["[defaults]"]),
        ("[[merchants]]", ["expected a table"]),
        ("[merchants.acme]", ["'similarity' is missing"]),
        ("[merchants.acme\n", ["line 1"]),
        (ACME + "links_per_page = 0", ["links_per_page"]),
        (ACME + 'algorithm = "gredy"', ["'greedy'"]),
        (ACME + 'timezone = "America/NewYork"', ["timezone", "'America/New_York'"]),
        (ACME + 'schedule = "61 2 * * *"', ["schedule", "cron"]),
        (ACME + 'schedule = "0 0 2 * * *"', ["five"]),
        (ACME + 'catalog = "{dat}.csv"', ["{dat}", "'{date}'"]),
        (ACME + 'audits.volum = "off"', ["'volume'"]),
        (ACME + 'alert_on_warnings = ["freshnes"]', ["'freshness'"]),
        (ACME + 'postgres_table = "a.b.c"', ["schema.table"]),
        (ACME + "side_by_side = 2", ["[defaults]"]),
        ('[defaults]\nside_by_side = 4\nmemory_limit = "1GB"', ["memory_limit", "side_by_side"]),
        (ACME + ACME.replace("acme", "Acme"), ["differ only in case"]),
    ],
)
def test_a_mistake_is_exit_2_and_named(tmp_path, capsys, text, words):
    (tmp_path / "recsub.toml").write_text(text)
    assert main(["run", "--workspace", str(tmp_path)]) == 2
    message = capsys.readouterr().err
    assert all(word in message for word in words), message


@pytest.mark.parametrize("name", ["../up", "a/b", "..", ".hidden", "", "/etc", "a\\\\b", "a\\n"])
def test_a_name_cannot_lead_outside_its_folders(tmp_path, name):
    with pytest.raises(ConfigError, match="cannot name a merchant"):
        load(tmp_path, ACME.replace("acme", f'"{name}"'))


@pytest.mark.parametrize("line", ['alerts = ["json://h/pw42"]', 'postgres = "postgres://u:pw42@h"'])
def test_an_address_in_the_file_is_refused_and_not_repeated(tmp_path, line):
    with pytest.raises(ConfigError, match="env:NAME") as refusal:
        load(tmp_path, ACME + line).merchant("acme")
    assert "pw42" not in str(refusal.value)


def test_an_unknown_merchant_gets_the_nearest(tmp_path):
    with pytest.raises(ConfigError, match="Did you mean 'acme'"):
        load(tmp_path, ACME).select(["acne"])


def test_merchants_side_by_side_share_the_limit(tmp_path):
    text = '[defaults]\nside_by_side = 4\nmemory_limit = "8GB"\n' + ACME
    share = load(tmp_path, text).merchant("acme").settings.share_of_memory().memory_limit
    assert 1500 * MIB < parse_size(share) < parse_size("2GB")


def test_init_writes_an_example_that_is_valid_and_never_overwrites(tmp_path):
    folder = tmp_path / "new"
    assert main(["init", str(folder)]) == 0
    assert main(["run", "--workspace", str(folder)]) == 2
    example = re.sub(r"(?m)^# (?=\[|\w+ = )", "", (folder / "recsub.toml").read_text())
    assert list(load(folder, example).merchants) == ["acme"]
    assert main(["init", str(folder)]) == main(["demo", str(folder)]) == 2
    assert (folder / "recsub.toml").read_text() == example
