"""What `advise` found, as records, sentences and a table."""

from dataclasses import dataclass
from typing import ClassVar

from recsub.advise.curve import Curve
from recsub.charts import number, percent
from recsub.explain.phrases import count
from recsub.release.summary import Summary
from recsub.settings.solve import Settings


@dataclass(frozen=True)
class Trial:
    # These are named and counted as in summary.json.
    FIGURES: ClassVar = ("reachable", "covered", "bound", "top_c_covered", "score_kept")

    links_per_page: int
    min_inbound: int
    reachable: int
    covered: int
    bound: int
    top_c_covered: int
    score_kept: float | None
    fallback: str | None
    # The pages that sampling covers, where it can run, and the paper's prediction of that.
    sampled: int | None
    predicted: int

    @property
    def share(self) -> float | None:
        return self.covered / self.reachable if self.reachable else None

    def cells(self) -> dict[str, str]:
        """Its row of the table, by heading."""
        shares = {"Of reachable": self.share, "Score kept": self.score_kept}
        row = {"Covered": number(self.covered), "Bound": number(self.bound)}
        row |= {"Top-c": number(self.top_c_covered)}
        for name, share in shares.items():
            row[name] = "-" if share is None else percent(share, aligned=True)
        if self.sampled is not None:
            row |= {"Sampling": number(self.sampled), "Predicted": number(self.predicted)}
        return row


@dataclass(frozen=True)
class Answer:
    """The smallest c that meets the target for one a, or else the largest that was tried."""

    trial: Trial
    met: bool
    one_fewer: Trial | None = None
    # The trial with fewer links that covers the most, if it covers more pages than this one.
    wider: Trial | None = None

    def sentence(self, target: float) -> str:
        trial, fewer = self.trial, self.one_fewer
        links, goal = count(trial.links_per_page, "link"), percent(target)
        if not trial.reachable:
            return f"At {links} per page, no tail page has enough allowed candidates to be covered."
        found = f"{trial.covered:,} of {count(trial.reachable, 'reachable page')}"
        if not self.met:
            return f"Not even {links} per page cover {goal} of what is reachable: {found}."
        said = f"The fewest links per page that cover {goal} of what is reachable is "
        said += f"{trial.links_per_page}: {found}."
        if fewer:
            proven = fewer.bound < target * fewer.reachable
            said += f" With {fewer.links_per_page}, it is {percent(fewer.share or 0)}"
            said += f", and no choice of links reaches {goal}." if proven else "."
        if wider := self.wider:
            said += f" But {count(wider.links_per_page, 'link')} per page would cover more,"
            said += f" {wider.covered:,}: with fewer links, each carries more of its page's visits."
        return said


@dataclass(frozen=True)
class Advice:
    settings: Settings
    # How the exports were read and split.
    summary: Summary
    target: float
    # By min_inbound, then links_per_page.
    trials: list[Trial]
    answers: list[Answer]
    curve: Curve | None

    @property
    def main(self) -> Answer:
        """The answer for the merchant's own min_inbound, or for the nearest that was tried."""
        own = self.settings.min_inbound
        return min(self.answers, key=lambda answer: abs(answer.trial.min_inbound - own))

    @property
    def remarks(self) -> list[str]:
        fallbacks = [trial.fallback for trial in self.trials if trial.fallback]
        said = [*(check.message for check in self.summary.checks), *fallbacks[:1]]
        if self.settings.max_score_loss is not None:
            said.append("The numbers of links are compared without your max_score_loss.")
        return said

    def trials_of(self, answer: Answer) -> list[Trial]:
        return [trial for trial in self.trials if trial.min_inbound == answer.trial.min_inbound]


COLUMNS = {
    "Covered": "tail pages with at least min_inbound links from head pages",
    "Bound": "the proven limit: no choice of links covers more",
    "Top-c": "covered by the usual widget, which shows each page's closest matches",
    "Of reachable": "covered, as a share of the tail pages that have enough allowed candidates",
    "Score kept": "the total score of the links shown, as a share of the usual widget's",
    "Sampling": "covered by random links to the tail, the paper's simplest algorithm",
    "Predicted": "the paper's figure for sampling, which assumes evenly spread candidates",
}
