import duckdb
import pytest

from recsub import generate
from recsub.generate import Shop


def load(files):
    db = duckdb.connect()
    for name, path in vars(files).items():
        db.execute(f"CREATE TABLE {name} AS FROM '{path}'")
    return lambda query: db.execute(query).fetchone()


@pytest.mark.parametrize(
    ("items", "candidates", "length"), [(10, 1, 1), (40, 20, 13), (100, 100, 33), (3000, 30, 30)]
)
@pytest.mark.parametrize("file_format", ["csv", "parquet"])
def test_every_item_has_a_full_list_of_other_items(
    tmp_path, monkeypatch, items, candidates, length, file_format
):
    monkeypatch.setattr(generate, "_CHUNK_ROWS", 25_000)
    ask = load(Shop(items, candidates).write(tmp_path, file_format, night=2))
    assert ask(
        """SELECT count(*), count(DISTINCT (source, target)), count(DISTINCT source)
        FROM similarity JOIN catalog ON item = target
        WHERE source <> target AND score > 0 AND score < 1"""
    ) == (items * length, items * length, items)
    assert len(list(tmp_path.iterdir())) == 3


@pytest.mark.parametrize("items", [40, 3000])
def test_about_a_fifth_of_the_pages_hold_most_visits(tmp_path, items):
    ask = load(Shop(items).write(tmp_path))
    (share,) = ask(
        f"""SELECT sum(visits) / (SELECT sum(visits) FROM traffic)
        FROM (FROM traffic ORDER BY visits DESC LIMIT {items // 5})"""
    )
    assert share == pytest.approx(0.8, abs=0.05)


def test_lists_keep_to_a_category_and_favour_popular_items(tmp_path):
    ask = load(Shop(3000, name="acme").write(tmp_path))
    same, popular = ask(
        """SELECT avg((s.category = t.category)::INT),
            avg((target IN (SELECT item FROM traffic ORDER BY visits DESC LIMIT 600))::INT)
        FROM similarity JOIN catalog s ON s.item = source JOIN catalog t ON t.item = target"""
    )
    assert same == pytest.approx(0.85)
    assert popular > 0.4
    assert ask(
        """SELECT count_if(availability = 'out of stock'), count(DISTINCT url)
        FROM catalog WHERE url LIKE 'https://acme.example/%'"""
    ) == (90, 3000)


def test_a_seed_fixes_the_files(tmp_path):
    def contents(name, seed):
        return [path.read_bytes() for path in vars(Shop(200, seed=seed).write(name)).values()]

    assert contents(tmp_path / "a", 1) == contents(tmp_path / "b", 1) != contents(tmp_path / "c", 2)


def test_a_night_changes_a_little(tmp_path):
    before, after = (Shop(3000).write(tmp_path / str(night), night=night) for night in (4, 5))
    kept, shake = load(after)(
        f"""SELECT count(old.score) / count(*), median(abs(similarity.score / old.score - 1))
        FROM similarity LEFT JOIN '{before.similarity}' old USING (source, target)"""
    )
    assert 0.975 < kept < 0.995
    assert 0.01 < shake < 0.05
    assert before.traffic.read_bytes() != after.traffic.read_bytes()
    assert before.catalog.read_bytes() == after.catalog.read_bytes()
