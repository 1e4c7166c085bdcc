import resource
import subprocess
import sys

import pytest

import recsub
from recsub import memory
from recsub.choose import BASE_BYTES
from recsub.release.summary import Summary
from tests.pipeline.helpers import corner_shop, random_shop


@pytest.mark.parametrize(("text", "mib"), [("2GB", 2048), ("512 MiB", 512), ("1.5g", 1536)])
def test_sizes(text, mib):
    assert memory.parse_size(text) == mib * memory.MIB


def test_the_default_limit_follows_the_container(tmp_path, monkeypatch):
    monkeypatch.setattr(memory, "_CONTAINER_LIMITS", [tmp_path / "memory.max"])
    (tmp_path / "memory.max").write_text("max\n")
    machine = memory.default_limit()
    (tmp_path / "memory.max").write_text(f"{2**30}\n")
    assert memory.default_limit() == 768 * memory.MIB < machine


def test_repeats_are_counted_the_same_in_slices(tmp_path, monkeypatch):
    shop = random_shop(0)
    shop.pairs += shop.pairs[::3]
    monkeypatch.setattr("recsub.propose.export._BYTES_PER_ROW", memory.MIB)
    dropped = shop.solve(tmp_path, memory_limit="1GB").summary["inputs"]["similarity"]["dropped"]
    others = [pair for pair in shop.pairs if pair[0] != pair[1]]
    assert dropped == {
        "repeat": len(others) - len(set(others)),
        "self_pair": len(shop.pairs) - len(others),
    }


def test_refined_falls_back_to_greedy_and_says_so(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(memory.Budget, "algorithm", BASE_BYTES + 100)
    assert random_shop(0).command(tmp_path) == 0
    summary = Summary.read(tmp_path / "out")
    assert (summary.settings["algorithm"], summary.algorithm) == ("refined", "greedy")
    assert "Raise memory_limit" in summary.fallback
    assert summary.fallback in capsys.readouterr().out


def test_a_full_disk_is_named_and_nothing_is_left_behind(tmp_path):
    files = random_shop(0, items=2000, candidates=20).write(tmp_path)
    out = tmp_path / "out"
    flags = [f"--{kind}={path}" for kind, path in files.items()]
    done = subprocess.run(
        [sys.executable, "-m", "recsub", "solve", *flags, f"--out={out}"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (40_000, 40_000)),
        capture_output=True,
        text=True,
    )
    assert done.returncode == 1
    assert "The disk is full" in done.stderr
    assert "Traceback" not in done.stderr
    assert not [*out.glob("links.*"), *out.glob(".*")]


def test_running_out_of_memory_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(memory.Budget, "database", memory.MIB)
    with pytest.raises(recsub.ResourceError, match="Raise memory_limit"):
        corner_shop().solve(tmp_path, memory_limit="1GB")
    assert not list((tmp_path / "out").glob(".*"))
