"""The paper's figures, drawn from the trials."""

from collections.abc import Callable
from operator import attrgetter
from statistics import fmean

from markupsafe import Markup

from recsub.charts import Axis, Series, lines, number, percent
from recsub.paper import formulas
from recsub.paper.experiments import COST, DEGREE, FIGURE_3, REAL, SIMULATED
from recsub.paper.trial import COMPARED, Trial, Trials

_THEORY_STYLE = 5
_c, _quality = attrgetter("c"), attrgetter("quality")
_QUALITY = Axis("Share of the upper bound", high=1, format=percent)


def figure_2(trials: Trials) -> Markup:
    curve = [(step / 20, formulas.sampling_ratio(step / 20)) for step in range(1, 121)]
    runs = trials.where(experiment=("Figure 7", "Figure 8"), algorithm="sampling")
    measured = _means([t for t in runs if t.ck <= 6], lambda t: t.ck, _quality)
    return lines(
        "Figure 2. Sampling for a = 1",
        [
            Series("measured", measured, style=COMPARED.index("sampling")),
            Series("Theorem 2", curve, markers=False, style=_THEORY_STYLE),
        ],
        Axis("Links per tail page (ck)", ticks=range(7)),
        _QUALITY,
        note="Measured on the graphs of Figures 7 and 8.",
    )


def figure_3(trials: Trials) -> list[dict[str, float]]:
    """A table, as in the paper."""
    return [
        {
            "a": a,
            "paper_ck": printed,
            "theorem_1_ck": round(formulas.required_ck(a), 2),
            "theorem_1_measured": trials.one(experiment="Figure 3", a=a).quality,
            "poisson_ck": round(formulas.required_ck(a, coverage=formulas.sampling_limit), 2),
            "poisson_measured": trials.one(experiment="Figure 3, Poisson", a=a).quality,
        }
        for a, printed in FIGURE_3.items()
    ]


def figures_5_and_6(trials: Trials) -> list[Markup]:
    runs = trials.where(experiment=COST)
    sizes = sorted({trial.head_pages for trial in runs})

    def chart(title: str, label: str, cost: Callable[[Trial], float]) -> Markup:
        return lines(
            title,
            _by_algorithm(runs, lambda trial: trial.head_pages, cost),
            Axis("Head pages (|L|)", log=True, format=number, ticks=sizes),
            Axis(label, log=True),
            note=f"c = 10, a = 3, |R| = 4|L|, d = {DEGREE}. Both axes are logarithmic.",
        )

    return [
        chart("Figure 5. Time", "CPU seconds", lambda trial: trial.cpu_seconds or 0),
        chart("Figure 6. Memory", "MiB above the idle process", lambda t: t.memory_mib or 0),
    ]


def figures_7_to_10(trials: Trials) -> list[Markup]:
    charts = []
    for figure, (a, _) in SIMULATED.items():
        runs = trials.where(experiment=figure)
        theory = Series("Theorem 1", _means(runs, _c, _theorem_1), False, _THEORY_STYLE)
        series = [*_by_algorithm(runs, _c, _quality), theory]
        note = f"|L| = {runs[0].head_pages:,}, |R| = {runs[0].tail_pages:,}, d = {DEGREE}."
        charts.append(
            lines(f"{figure}. Random graph, a = {a}", series, _c_axis(runs), _QUALITY, note=note)
        )
    return charts


def figures_11_to_13(trials: Trials) -> list[Markup]:
    charts = []
    for figure, a in REAL.items():
        runs = trials.where(experiment=figure)
        if runs:
            series = _by_algorithm(_on_every_merchant(runs), _c, _quality)
            note = f"The mean over {', '.join(dict.fromkeys(trial.graph for trial in runs))}."
            y = Axis("Share of the estimate", high=1, format=percent)
            charts.append(
                lines(f"{figure}. Merchants, a = {a}", series, _c_axis(runs), y, note=note)
            )
    return charts


def _on_every_merchant(runs: Trials) -> Trials:
    """A mean that lacks a merchant, for want of memory, would not compare with the others."""
    ran = {name: len(runs.where(algorithm=name)) for name in COMPARED}
    return runs.where(algorithm=tuple(name for name in ran if ran[name] == max(ran.values())))


def _c_axis(runs: Trials) -> Axis:
    return Axis("Links per page (c)", ticks=sorted(set(map(_c, runs))))


def _theorem_1(trial: Trial) -> float:
    share = formulas.sampling_lower_bound(trial.ck, trial.a, trial.tail_pages)
    return share * trial.tail_pages / trial.upper_bound


def _by_algorithm(
    runs: Trials, x: Callable[[Trial], float], y: Callable[[Trial], float]
) -> list[Series]:
    return [
        Series(name, _means(own, x, y), style=style)
        for style, name in enumerate(COMPARED)
        if (own := runs.where(algorithm=name))
    ]


def _means(
    runs: list[Trial], x: Callable[[Trial], float], y: Callable[[Trial], float]
) -> list[tuple[float, float]]:
    return [(at, fmean(y(t) for t in runs if x(t) == at)) for at in sorted(set(map(x, runs)))]
