"""What the paper says, beside what the trials show. A claim is one function in a module here."""

from recsub.paper.claims import cost, merchants, simulations, theorems
from recsub.paper.claims.claim import Claim
from recsub.paper.trial import Trials

__all__ = ["Claim", "judge"]


def judge(trials: Trials) -> list[Claim]:
    modules = (theorems, cost, simulations, merchants)
    return [claim(trials) for module in modules for claim in module.CLAIMS]
