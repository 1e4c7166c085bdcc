"""Runs the paper's experiments, and writes the page and its data."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import astuple, fields
from pathlib import Path
from tempfile import TemporaryDirectory

from recsub.charts import write_page
from recsub.errors import ConfigError, InputError
from recsub.paper import figures
from recsub.paper.claims import Claim, judge
from recsub.paper.experiments import REAL, Plan, run_all
from recsub.paper.merchants import Merchant, graph_of
from recsub.paper.trial import COMPARED, Lab, Trial, Trials
from recsub.spreadsheet import write_rows

PAGE = "reproduction.html"


def reproduce(
    out: Path,
    plan: Plan,
    merchants: Sequence[Merchant] = (),
    seed: int = 0,
    on_step: Callable[[str], None] = lambda _: None,
) -> list[Claim]:
    for name, count in Counter(merchant.name for merchant in merchants).items():
        if count > 1:
            raise ConfigError(f"{count} merchants are named {name!r}. Give each one once.")
    try:
        out.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise ConfigError(f"{out} cannot be the output folder: {error.strerror}.") from None
    with TemporaryDirectory(dir=out, prefix=".scratch-") as scratch:
        # Read first, so that a bad export is refused before minutes of work.
        graphs = {}
        for merchant in merchants:
            on_step(f"Reading {merchant.name}")
            try:
                graphs[merchant.name] = graph_of(merchant, Path(scratch))
            except InputError as error:
                raise InputError(f"{merchant.name}: {error}") from error
        trials = Trials(run_all(Lab(Path(scratch), seed, on_step), plan, graphs))
    claims = judge(trials)
    _write_data(out, trials, claims)
    _write_page(out, trials, claims, plan, seed)
    return claims


def _write_data(out: Path, trials: Trials, claims: list[Claim]) -> None:
    write_rows(
        out / "trials.csv",
        [*(field.name for field in fields(Trial)), "quality"],
        ((*astuple(trial), round(trial.quality, 5)) for trial in trials),
    )
    write_rows(
        out / "claims.csv",
        ["where", "paper", "measured", "verdict"],
        ((claim.where, claim.says, claim.measured, claim.verdict) for claim in claims),
    )
    table = figures.figure_3(trials)
    write_rows(out / "figure3.csv", list(table[0]), (row.values() for row in table))


def _write_page(out: Path, trials: Trials, claims: list[Claim], plan: Plan, seed: int) -> None:
    at_6: dict[tuple[str, int], dict[str, Trial]] = {}
    for trial in trials.where(experiment=tuple(REAL), c=6):
        at_6.setdefault((trial.graph, trial.a), {})[trial.algorithm] = trial
    write_page(
        out / PAGE,
        "paper/reproduction.html",
        claims=claims,
        verdicts=Counter(claim.verdict for claim in claims),
        plan=plan,
        seed=seed,
        algorithms=COMPARED,
        figure_2=figures.figure_2(trials),
        figure_3=figures.figure_3(trials),
        cost=figures.figures_5_and_6(trials),
        simulated=figures.figures_7_to_10(trials),
        real=figures.figures_11_to_13(trials),
        at_6=at_6,
    )
