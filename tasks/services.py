"""Prefect's secrets and events, for the library's alerts."""

from prefect.blocks.system import Secret
from prefect.events import emit_event

from recsub.workspace.alerting.alerts import Alert, Services


def read_secret(name: str) -> str:
    secret: Secret[str] = Secret.load(name)  # type: ignore[assignment]
    return str(secret.get())


def emit(alert: Alert) -> None:
    emit_event(
        event="recsub.merchant.trouble" if alert.causes else "recsub.merchant.recovered",
        resource={
            "prefect.resource.id": f"recsub.merchant.{alert.merchant}",
            "prefect.resource.name": alert.merchant,
        },
        payload={"causes": alert.causes, "title": alert.title, "body": alert.body},
    )


SERVICES = Services(read_secret, emit)
