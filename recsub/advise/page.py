"""advice.html: the advice, with its charts."""

from collections.abc import Callable
from pathlib import Path

from markupsafe import Markup

from recsub.advise.advice import COLUMNS, Advice, Answer, Trial
from recsub.advise.curve import Curve
from recsub.charts import Axis, Series, lines, percent, write_page

_LINKS = Axis("Links per page (c)", whole=True)
_SCORE = Axis("Share of the score that is kept", low=0, format=percent)
_DIP = "100% would cost nothing. A dip is where coverage needs nearly every slot and candidate."
_LIMIT = "Where recsub reaches the limit, the two lines lie on top of each other."


def write_advice(path: Path, advice: Advice, merchant: str | None = None) -> None:
    answers = sorted(advice.answers, key=lambda answer: answer is not advice.main)
    sections = [(answer, _charts(advice, answer)) for answer in answers]
    values = {"advice": advice, "merchant": merchant, "sections": sections, "columns": COLUMNS}
    curve = _curve(advice.curve) if advice.curve and advice.curve.points[1:] else None
    write_page(path, "advise/advice.html", **values, curve=curve)


def _curve(curve: Curve) -> Markup:
    points = [(max(0, 1 - point.score_kept), point.covered) for point in curve.points]
    return lines(
        "Coverage against score kept",
        [Series("recsub", points)],
        Axis("Score that is kept", low=0, format=lambda loss: percent(1 - loss)),
        Axis("Tail pages covered", low=0, whole=True),
        note="The first pages cost almost nothing. Where the line flattens, they get dear.",
        cuts={"suggested": curve.suggested} if curve.knee else {},
    )


def _charts(advice: Advice, answer: Answer) -> list[Markup]:
    trials = advice.trials_of(answer)

    def series(name: str, figure: Callable[[Trial], float | None]) -> Series:
        return Series(name, [(trial.links_per_page, figure(trial)) for trial in trials])

    cuts = {f"{percent(advice.target)} of reachable": answer.trial.links_per_page}
    pages = Axis("Tail pages covered", low=0, whole=True)
    gain = [
        series("recsub", lambda trial: trial.covered),
        series("Usual widget (top-c)", lambda trial: trial.top_c_covered),
        series("Proven limit (bound)", lambda trial: trial.bound),
    ]
    cost = [series("Score kept", lambda trial: trial.score_kept)]
    charts = [
        lines("What you gain", gain, _LINKS, pages, note=_LIMIT, cuts=cuts if answer.met else {}),
        lines("How close the matches stay", cost, _LINKS, _SCORE, note=_DIP),
    ]
    if answer is advice.main and answer.trial.sampled is not None:
        paper = [
            series("Measured", lambda trial: trial.sampled),
            series("The paper's prediction", lambda trial: trial.predicted),
        ]
        note = (
            "The prediction assumes evenly spread candidates. The gap shows how uneven yours are."
        )
        charts.append(lines("If links were picked at random", paper, _LINKS, pages, note=note))
    return charts
