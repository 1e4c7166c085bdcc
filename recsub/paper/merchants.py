"""A merchant's exports, as the bare graph that the paper starts from."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import polars as pl

from recsub import pipeline
from recsub.errors import ConfigError, InputError
from recsub.job import Inputs, open_job
from recsub.paper.models import Graph
from recsub.release.summary import Summary
from recsub.settings.solve import Settings


@dataclass(frozen=True)
class Merchant:
    name: str
    inputs: Inputs
    settings: Settings


def in_folder(folder: Path) -> list[Merchant]:
    """The merchant whose exports are in `folder`, or else those of the folders in it."""
    found = [folder] if _exports(folder, "similarity") else sorted(folder.iterdir())
    merchants = [
        Merchant(
            each.resolve().name,
            Inputs(_export(each, "similarity"), _export(each, "traffic")),
            Settings(),
        )
        for each in found
        if _exports(each, "similarity")
    ]
    if not merchants:
        raise ConfigError(
            f"{folder} has no similarity* file, and nor has any folder in it. A merchant's folder "
            "holds its exports, such as similarity.csv and traffic.csv."
        )
    return merchants


def _exports(folder: Path, kind: str) -> list[Path]:
    return list(folder.glob(f"{kind}*"))


def _export(folder: Path, kind: str) -> str:
    found = _exports(folder, kind)
    if not found:
        raise InputError(f"{folder} has no {kind}* file. Add the merchant's {kind} export.")
    return str(found[0] if len(found) == 1 else folder / f"{kind}*")


def graph_of(merchant: Merchant, scratch: Path) -> Graph:
    """The head-to-tail candidates. The paper has no rules, no kept links and no night before."""
    inputs = replace(merchant.inputs, rules=None, previous=None)
    settings = merchant.settings.model_copy(update={"keep_top": 0, "min_inbound_visits": None})
    with open_job(inputs, settings, scratch, Summary(merchant=merchant.name)) as job:
        pipeline.prepare(job)
        problem = pipeline.problem_of(job)
        edges = pl.read_parquet(problem.edges, columns=["source", "target"], glob=False)
        [(tail_pages,)] = job.db.table("pages").filter("NOT head").count("*").fetchall()
    edges = edges.sort("source", "target")
    _, target = np.unique(edges["target"].to_numpy(), return_inverse=True)
    source = edges["source"].to_numpy().astype(np.int64)
    return Graph(len(problem.free_slots), tail_pages, source, target)
