"""The audit that makes a rollback hold."""

from dataclasses import asdict
from typing import TYPE_CHECKING

from recsub.audit.definition import Audit, Finding

if TYPE_CHECKING:
    from recsub.auditor import Auditor


def _repeated(auditor: "Auditor", _: Audit) -> Finding:
    return Finding([asdict(each) for each in auditor.night.repeats])


AUDITS = (
    Audit(
        "rolled_back",
        "Is tonight free of what was rolled back?",
        "Found the {part} of {release}, which was rolled back, expected a change.",
        "Mend it, or wait for the next export.",
        find=_repeated,
        stage="exports",
        nightly=True,
        accept="waives",
    ),
)
