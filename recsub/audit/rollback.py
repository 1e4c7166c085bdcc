"""The audit that makes a rollback hold."""

from typing import TYPE_CHECKING

from recsub.audit.definition import Audit, Finding

if TYPE_CHECKING:
    from recsub.audit.runner import Auditor


def _repeated(auditor: "Auditor", _: Audit) -> Finding:
    release = auditor.night.repeats
    return Finding([{"release": release}] if release else [])


AUDITS = (
    Audit(
        "rolled_back",
        "Do the exports differ from those that were rolled back?",
        "Found the inputs and settings of {release}, which was rolled back, expected others.",
        "Mend the exports or the settings.",
        find=_repeated,
        stage="exports",
        nightly=True,
        accept="waives",
    ),
)
