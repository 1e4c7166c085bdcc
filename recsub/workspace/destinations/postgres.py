"""Keeps a merchant's live links in a PostgreSQL table.

The rows are deleted and copied in one transaction, so a reader sees the old ones or the new. The
table is never truncated, renamed or dropped: the first would show an empty table to a reader with
an older snapshot, and the others would lose grants and views.
"""

from typing import TYPE_CHECKING, Any

from duckdb import DuckDBPyConnection

from recsub import database, sql
from recsub.errors import InputError
from recsub.workspace.alerting.addresses import DeliveryError, look_up
from recsub.workspace.destinations.protocol import Delivery, Destination, Synced

if TYPE_CHECKING:
    from psycopg import Connection
    from psycopg.sql import Composed

_LINKS = "links.parquet"
_BATCH_ROWS = 50_000
# An entry of the table's index holds 2,704 bytes, with the merchant's name and the rank.
_LONGEST_SOURCE_BYTES = 2_500


class UnreachableError(DeliveryError):
    """The server is down, or was busy for too long."""

    retryable = True


class Postgres(Destination):
    name = "postgres"
    title = "PostgreSQL"

    def check(self, db: DuckDBPyConnection) -> None:
        found = sql.rows(db, "nights/postgres_refused_ids", longest=_LONGEST_SOURCE_BYTES)
        if found:
            examples = "; ".join(f"{row['start']!r} {row['reason']}" for row in found)
            raise InputError(
                f"PostgreSQL cannot store {found[0]['count']:,} of the ids: {examples}. Change "
                "such an id in the shop and its exports, or block it as a source and as a target "
                "in the rules."
            )

    def sync(self, delivery: Delivery) -> Synced:
        address = look_up(delivery.merchant.settings.postgres or "", delivery.read_secret)
        return Synced(changed=_load(address, delivery))


def _load(address: str, delivery: Delivery) -> bool:
    try:
        import psycopg
    except ImportError:
        raise DeliveryError("It needs recsub's `postgres` extra, which is not installed.") from None
    try:
        options = psycopg.conninfo.conninfo_to_dict(address)
    except psycopg.Error:  # Its message can quote the password.
        raise DeliveryError("The address is not a PostgreSQL connection string.") from None
    options = {"connect_timeout": 10, "tcp_user_timeout": 60_000, **options}
    options["client_encoding"] = "UTF8"
    try:
        with psycopg.connect(psycopg.conninfo.make_conninfo(**options)) as connection:  # type: ignore[arg-type]
            return _Table(connection, delivery).sync()
    except psycopg.Error as error:
        if any("@" in str(options.get(part)) for part in ("host", "port", "dbname")):
            # Pieces of the password were taken for these, and the message would quote them.
            raise DeliveryError(
                "The address did not work. In a URL's password, write @ as %40 and / as %2F."
            ) from None
        kind = UnreachableError if isinstance(error, psycopg.OperationalError) else DeliveryError
        raise kind(str(error).partition("\n")[0].rstrip(".") + ".") from None


class _Table:
    def __init__(self, connection: "Connection[Any]", delivery: Delivery) -> None:
        merchant, release = delivery.merchant, delivery.release
        self.delivery = delivery
        self.connection = connection
        self.name = merchant.settings.postgres_table
        self.values = {
            "table": self.name,
            "merchant": merchant.name,
            "release": release.name,
            "date": release.date,
            "checksum": release.summary.files.get(_LINKS),
            "links": release.summary.link_rows or release.summary.links,
        }

    def sync(self) -> bool:
        self.run("postgres_patience")
        self.create()
        if self.run("postgres_is_current").fetchone()[0]:
            return False
        self.delivery.require_intact([_LINKS])
        # The mark comes first: its row lock makes a second writer for this merchant wait.
        self.run("postgres_mark")
        self.run("postgres_delete")
        self.copy()
        return True

    def create(self) -> None:
        """Only what is missing, so that a role with no right to create tables can still load."""
        for placeholder, table in self.tables().items():
            if not self.run("postgres_exists", name=table.as_string()).fetchone()[0]:
                self.run("postgres_lock")
                self.run(f"postgres_create_{placeholder}")

    def copy(self) -> None:
        with database.connect() as db, self.connection.cursor() as cursor:
            database.view_parquet(db, "links", self.delivery.release.folder / _LINKS)
            rows = sql.run(db, "nights/links_to_copy", merchant=self.values["merchant"])
            with cursor.copy(self.query("postgres_copy")) as copy:
                while batch := rows.fetchmany(_BATCH_ROWS):
                    for row in batch:
                        copy.write_row(row)

    def tables(self) -> dict[str, Any]:
        from psycopg.sql import Identifier

        return {
            "links": Identifier(*self.name.split(".")),
            "releases": Identifier(*f"{self.name}_releases".split(".")),
        }

    def query(self, name: str) -> "Composed":
        from psycopg.sql import SQL

        return SQL(sql.text(f"nights/{name}")).format(**self.tables())

    def run(self, query: str, **values: object) -> Any:
        return self.connection.execute(self.query(query), self.values | values)
