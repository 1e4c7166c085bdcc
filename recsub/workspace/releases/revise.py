"""Revisions: a release made again from its own files, since a stored one never changes.

The caller holds the merchant's run lock.
"""

import math
import shutil
from collections.abc import Collection
from pathlib import Path

from duckdb import DuckDBPyConnection

from recsub import database, pipeline, sql
from recsub.job import Inputs, Job, open_job
from recsub.outputs import write_outputs
from recsub.release import tables
from recsub.release.check import Check, require_unblocked
from recsub.release.checksums import checksums, damage
from recsub.release.summary import Summary
from recsub.settings.solve import Settings
from recsub.steps.choose import unavoidable_loss
from recsub.steps.reopen import reopen
from recsub.verify import verify
from recsub.workspace.releases import history
from recsub.workspace.store import disk
from recsub.workspace.store.folders import Release
from recsub.workspace.store.merchant import Merchant

_LINKS, _EMPTIED = "links.parquet", "emptied.parquet"
# The most that the setting allows: a link that was live gives way only for the sake of coverage.
_STABILITY = 10


def up_to_date(merchant: Merchant, release: Release) -> Release:
    """The release, or a new revision if it is not fit to go live as it is.

    It must leave out the withdrawn items, and its import files must erase what the shop may have
    got from the releases whose place it takes.
    """
    withdrawn = merchant.state().withdrawn
    replaced = replaced_by(merchant, release)
    try:
        if withdrawn.keys() != set(release.summary.withdrawn):
            disk.remove(merchant.aside)
            _choose_again(merchant, release, withdrawn, replaced)
        elif not (release.summary.settings.get("outputs") and _erase(merchant, release, replaced)):
            return release
        count = int(merchant.revisions(release)[-1].name.partition("_r")[2] or 0) + 1
        return merchant.store(f"{release.run_name}_r{count:04}")
    finally:
        history.clear_leftovers(merchant)


def replaced_by(merchant: Merchant, release: Release) -> list[Path]:
    """The link tables, beside its previous release's, that the shop may hold before `release`."""
    live, rejected = merchant.live(), merchant.state().rejected
    earlier = [each for each in merchant.nights() if each.date < release.date]
    return [
        each.folder / _LINKS
        for each in merchant.releases()
        if each != release
        and (
            (live is not None and (each == live or release < each < live))
            or (each.date == release.date and each.number != release.number)
            or (each.name in rejected and (not earlier or each > earlier[-1]))
        )
        and each.legible
        and not damage(each.folder, each.summary, [_LINKS])
    ]


def withhold(job: Job, items: Collection[str]) -> None:
    """Between the split and screening. What is not for sale gets no link, even from a pin."""
    job.summary.withdrawn = sorted(items)
    job.summary.withdrawn_for_sale = []
    if items:
        changed = job.run("nights/set_for_sale", items=sorted(items), for_sale=False).fetchall()
        job.summary.withdrawn_for_sale = sorted(item for (item,) in changed)


def add_emptied(db: DuckDBPyConnection, folder: Path, replaced: list[Path]) -> None:
    """List in `folder`'s emptied.parquet the pages that have links only in the `replaced`."""
    if _count_unerased(db, folder, replaced):
        draft = folder / f".{_EMPTIED}"
        sql.run(db, "nights/emptied_too", path=draft)
        draft.replace(folder / _EMPTIED)


def _count_unerased(db: DuckDBPyConnection, folder: Path, replaced: list[Path]) -> int:
    if not replaced:
        return 0
    database.view_parquet(db, "links", folder / _LINKS)
    database.view_parquet(db, "emptied", folder / _EMPTIED)
    sql.run(db, "nights/unerased", files=list(map(database.literal, replaced)))
    return len(db.table("unerased"))


def _erase(merchant: Merchant, release: Release, replaced: list[Path]) -> bool:
    """Write aside a copy with the same links, if its import files have more pages to erase."""
    out, summary = merchant.aside, release.summary.model_copy(deep=True)
    with database.connect(merchant.scratch) as db:
        if not _count_unerased(db, release.folder, replaced):
            return False
        disk.remove(out)
        shutil.copytree(release.folder, out)
        add_emptied(db, out, replaced)
        for name in ("links", "pages", "emptied"):
            database.view_parquet(db, name, out / f"{name}.parquet")
        tables.open_table(db, "release_ids", out / "ids.parquet")
        write_outputs(db, summary.settings["outputs"], out)
    summary.files = checksums(out)
    summary.write(out)
    return True


def _choose_again(
    merchant: Merchant, release: Release, withdrawn: Collection[str], replaced: list[Path]
) -> None:
    """Write aside the release without the withdrawn items, under the settings that made it."""
    summary = release.summary.model_copy(deep=True, update={"timings": {}, "files": {}})
    machine = merchant.settings.share_of_memory().model_dump(include={"memory_limit", "threads"})
    # An earlier revision may have had to loosen the night's limit.
    night = next((each for each in merchant.revisions(release) if each.legible), release).summary
    limit = night.solved_with.get("max_score_loss")
    settings = Settings.parse(night.solved_with | machine, "summary.json")
    with open_job(
        Inputs(previous=release.folder),
        settings.model_copy(update={"stability": _STABILITY}),
        out=merchant.aside,
        evidence=merchant.scratch,
        scratch_parent=merchant.scratch,
        summary=summary,
    ) as job:
        summary.settings = night.settings
        summary.recsub_version = release.summary.recsub_version
        _reopen(job, release)
        withhold(job, withdrawn)
        pipeline.screen(job)
        # Or stability would keep an item that is back out of the slots that it had.
        job.run("nights/forget_links", items=sorted({*release.summary.withdrawn} - {*withdrawn}))
        _choose_near_the_limit(job)
        pipeline.fill(job)
        pipeline.load_previous(job)  # What changed is counted from all of the earlier links.
        pipeline.write(job)
        add_emptied(job.db, job.out, replaced)
        _explain(summary, release, limit)
        pipeline.seal(job, history.before(merchant, release.date))
    # The night has passed the audits of quality, and none of them may hold up a recall.
    require_unblocked(verify(merchant.aside))


def _choose_near_the_limit(job: Job) -> None:
    """max_score_loss may not hold up a recall. Where it cannot be kept, it gives way."""
    limit = job.settings.max_score_loss
    if limit is not None:
        least = unavoidable_loss(job)
        if least is None or least >= 1:
            _set_limit(job, None)
        elif least > limit:
            _set_limit(job, math.ceil(least * 10_000) / 10_000)
    pipeline.choose(job)
    if limit is not None and job.summary.fallback:
        _set_limit(job, None)


def _set_limit(job: Job, loss: float | None) -> None:
    job.settings = job.settings.model_copy(update={"max_score_loss": loss})
    job.summary.settings = job.summary.settings | {"max_score_loss": loss}


def _reopen(job: Job, release: Release) -> None:
    """Make the tables that screening starts from, as they were before any withdrawal."""
    tables.open_intact(job.db, release.folder, release.summary)
    reopen(job.db, job.settings)
    pipeline.load_previous(job)
    job.run("nights/set_for_sale", items=release.summary.withdrawn_for_sale, for_sale=True)


def _explain(summary: Summary, release: Release, limit: float | None) -> None:
    message = (
        f"This is {release.name} with other items withdrawn, {len(summary.withdrawn):,} in all. "
        "The other audits are those of its night."
    )
    loosened = summary.settings.get("max_score_loss") != limit
    if loosened:
        why = summary.fallback or "The pins, or the scores that are left, do not allow it."
        message += f" It could not keep to max_score_loss = {limit:g}. {why}"
    summary.checks = [check for check in summary.checks if check.name != "withdrawal"]
    summary.checks.append(
        Check(name="withdrawal", status="warned" if loosened else "noted", message=message)
    )
