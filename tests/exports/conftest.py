import pytest

from tests.exports.helpers import Reader


@pytest.fixture
def read(tmp_path):
    reader = Reader(tmp_path)
    yield reader
    reader.db.close()
