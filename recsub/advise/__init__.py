"""Which links_per_page, min_inbound and max_score_loss suit a merchant, measured on its exports."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from recsub import pipeline, sql
from recsub.advise.advice import Advice, Answer, Trial
from recsub.advise.trial import measure, measure_curve
from recsub.errors import ConfigError
from recsub.job import Inputs, Job, open_job
from recsub.kinds import what_is_missing
from recsub.release.summary import Summary
from recsub.settings.solve import Settings

LINKS_PER_PAGE = (2, 4, 6, 8, 12)
MIN_INBOUND = (1, 2, 3)
TARGET = 0.95
_MOST_LINKS = 1000


def advise(
    inputs: Inputs,
    settings: Settings,
    scratch_parent: Path,
    *,
    links_per_page: Sequence[int] = (),
    min_inbound: Sequence[int] = (),
    target: float = TARGET,
    on_step: Callable[[str], None] = lambda _: None,
) -> Advice:
    """Solve for every pair of these values, and search for the smallest c that meets `target`.

    A list that is left out is the usual values and the one in `settings`.
    """
    if not 0 < target <= 1:
        raise ConfigError(f"The target is {target:g}, expected a share above 0 and up to 1: 0.95.")
    if missing := what_is_missing(inputs.kinds, settings.extra_candidates):
        raise ConfigError(missing)
    slots = sorted({*(links_per_page or (*LINKS_PER_PAGE, settings.links_per_page))})
    needs = sorted({*(min_inbound or (*MIN_INBOUND, settings.min_inbound))})
    for links, need in ((slots[0], needs[0]), (slots[-1], needs[-1])):
        Settings.parse({"links_per_page": links, "min_inbound": need})
    summary = Summary()
    with (
        TemporaryDirectory(prefix=".recsub-advise-", dir=scratch_parent) as name,
        open_job(
            replace(inputs, previous=None), settings, Path(name), summary, on_step=on_step
        ) as job,
    ):
        # The more links a page needs, the more pages get candidates from text.
        job.settings = settings.model_copy(update={"min_inbound": needs[-1]})
        pipeline.prepare(job)
        job.settings = settings
        search = _Search(job, target)
        if links_per_page and slots[0] < search.fewest:
            raise ConfigError(
                f"links_per_page of {slots[0]} is too few: keep_top or the pins need "
                f"{search.fewest}."
            )
        for need in needs:
            for links in slots:
                search.trial(max(links, search.fewest), need)
        answers = [search.smallest(need) for need in needs]
        # At the merchant's own values, or the nearest that were asked for.
        links = min(slots, key=lambda each: abs(each - settings.links_per_page))
        need = min(needs, key=lambda each: abs(each - settings.min_inbound))
        curve = measure_curve(job, max(links, search.fewest), need)
    trials = [trial for _, trial in sorted(search.tried.items())]
    return Advice(settings, summary, target, trials, answers, curve)


class _Search:
    """Solves each pair of values at most once."""

    def __init__(self, job: Job, target: float) -> None:
        self.job, self.target = job, target
        self.tried: dict[tuple[int, int], Trial] = {}
        limits = sql.row(job.db, "advise/limits")
        self.fewest: int = max(1, job.settings.keep_top, limits["pins"])
        # With this many slots every page shows all its candidates, so more change nothing.
        self.most: int = min(max(self.fewest, limits["longest"] + limits["pins"]), _MOST_LINKS)

    def trial(self, links: int, need: int) -> Trial:
        if (need, links) not in self.tried:
            self.tried[need, links] = measure(self.job, links, need)
        return self.tried[need, links]

    def smallest(self, need: int) -> Answer:
        """Doubles c until the target is met, then bisects, so c - 1 is measured too."""

        def meets(links: int) -> bool:
            trial = self.trial(links, need)
            return trial.covered >= self.target * trial.reachable

        tried = sorted(links for of, links in self.tried if of == need)
        high = next(filter(meets, tried), tried[-1])
        low = max((links for links in tried if links < high), default=self.fewest - 1)
        while not meets(high) and high < self.most:
            low, high = high, min(2 * high, self.most)
        if not meets(high):
            return Answer(self.trial(high, need), met=False)
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (low, middle) if meets(middle) else (middle, high)
        best = self.trial(high, need)
        # Under min_inbound_visits, more links can meet the target by leaving fewer pages reachable.
        fewer = [t for (of, links), t in sorted(self.tried.items()) if of == need and links < high]
        widest = max([best, *fewer], key=lambda trial: trial.covered)
        return Answer(
            best,
            met=best.reachable > 0,
            one_fewer=self.tried.get((need, low)),
            wider=None if widest is best else widest,
        )
