"""CSV files for people."""

from recsub import database, spreadsheet


def test_a_large_table_keeps_its_order_and_runs_no_formula(tmp_path):
    db, rows = database.connect(), 500_000
    db.execute("SET threads = 4")
    db.execute("CREATE TABLE t AS SELECT '=' || n AS item, n FROM range(?) AS _(n)", [rows])
    spreadsheet.write_table(tmp_path / "t.csv", db.table("t"))
    lines = (tmp_path / "t.csv").read_text().splitlines()
    assert lines == ["item,n", *(f"'={n},{n}" for n in range(rows))]
