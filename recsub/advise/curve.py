"""Coverage against score kept, and the `max_score_loss` that it suggests."""

from dataclasses import dataclass

from recsub.charts import number, percent

LIMITS = (0.0, 0.01, 0.02, 0.05, 0.1, 0.15, 0.2, 0.3)
# A loss up to this is about one near-equal swap on each page, and not worth giving up pages for.
SMALL_LOSS = 0.05


@dataclass(frozen=True)
class Point:
    max_score_loss: float | None
    covered: int
    bound: int
    score_kept: float

    def cells(self) -> dict[str, str]:
        return {
            "max_score_loss": "none" if self.max_score_loss is None else f"{self.max_score_loss:g}",
            "Covered": number(self.covered),
            "Bound": number(self.bound),
            "Score kept": percent(self.score_kept, aligned=True),
        }


@dataclass(frozen=True)
class Curve:
    links_per_page: int
    min_inbound: int
    top_c_covered: int
    # One for each limit that costs coverage, the tightest first, and then one with no limit.
    points: list[Point]

    @property
    def knee(self) -> Point | None:
        """The limit beyond which pages cost more than they do on average, if the whole is dear."""
        *limited, widest = self.points
        options = [point for point in limited if (point.max_score_loss or 0) >= SMALL_LOSS]
        if not options:
            return None
        average = (widest.covered - self.top_c_covered) / (1 - widest.score_kept)
        return max(options, key=lambda point: point.covered + average * point.score_kept)

    @property
    def suggested(self) -> float:
        """Without a knee, the tightest limit that costs no coverage today."""
        if self.knee:
            return self.knee.max_score_loss or 0
        loss = 1 - self.points[-1].score_kept
        return next((limit for limit in LIMITS if limit >= max(loss, SMALL_LOSS)), 1)

    def sentence(self) -> str:
        widest = self.points[-1]
        said = f"Covering all {widest.covered:,} pages keeps {percent(widest.score_kept)} of the "
        said += f"score. Suggested: max_score_loss = {self.suggested:g}"
        if knee := self.knee:
            return f"{said}, which covers {knee.covered:,}. The pages beyond those are the dearest."
        return f"{said}, which costs no page today, and holds on a night when they get dearer."
