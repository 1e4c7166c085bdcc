"""The steps of a night, as tasks. The work is the library's."""

from functools import partial

from recsub import pipeline
from recsub.job import Job
from recsub.read import locate
from recsub.tasks import artifacts
from recsub.tasks.base import retried_task, task
from recsub.tasks.services import SERVICES
from recsub.workspace import destinations
from recsub.workspace.destinations.protocol import Destination
from recsub.workspace.nights import finish, quality
from recsub.workspace.nights.night import Night
from recsub.workspace.releases import history, revise

read = task(pipeline.read)
identify = task(pipeline.identify)
split = task(pipeline.split)
propose = task(pipeline.propose)
load_previous = task(pipeline.load_previous)
audit_exports = task(quality.audit_exports)
choose = task(pipeline.choose)
fill = task(pipeline.fill)
write = task(pipeline.write)
audit_links = task(quality.audit_links)
record = task(finish.record)


@task
def begin(night: Night) -> bool:
    """Whether there is work to do."""
    night.start(SERVICES)
    night.fetch_catalog(SERVICES)
    for location in night.merchant.locations(night.date).values():
        locate(location)
    return night.is_needed()


@task
def save_warehouse(night: Night, job: Job) -> None:
    path = night.merchant.warehouse
    # DuckDB cannot write a database below a folder with `?` in its name, and no night needs it.
    if "?" not in str(path.resolve()) and history.is_current(night.merchant, night.date):
        pipeline.save_warehouse(job, path)


@task
def screen(night: Night, job: Job) -> None:
    revise.withhold(job, night.merchant.state().withdrawn)
    pipeline.screen(job)


@task
def seal(night: Night, job: Job) -> None:
    night.seal(job)


@task
def publish(night: Night) -> None:
    night.publish()


def update_destinations(night: Night) -> None:
    """After a bad night too: a destination can be behind from the night before."""
    night.behind = destinations.for_each(night.merchant, partial(update_destination, night))


@retried_task
def update_destination(night: Night, destination: Destination) -> None:
    night.deliver(destination, SERVICES)


@task
def announce(night: Night) -> None:
    finish.announce(night, SERVICES)
    artifacts.leave(night)
