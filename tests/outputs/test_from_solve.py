import pytest

import recsub
from recsub.errors import InputError
from recsub.generate import Shop
from tests.outputs.shops import IMPORTS
from tests.pipeline.helpers import pages_of


def test_two_nights_of_imports_leave_each_shop_with_the_second_nights_links(tmp_path):
    shops = {name: {"theirs": ["untouched"]} for name in IMPORTS}
    previous, linked = None, set()
    for night, head_share in enumerate((0.3, 0.2)):
        files = Shop(200).write(tmp_path / f"exports-{night}", night=night)
        result = recsub.solve(
            files.similarity,
            files.traffic,
            tmp_path / f"night-{night}",
            catalog=files.catalog,
            previous=previous,
            head_page_share=head_share,
            algorithm="greedy",
            outputs=list(IMPORTS),
        )
        expected = (
            {page: [] for page in linked} | pages_of(result.links) | {"theirs": ["untouched"]}
        )
        for name, load in IMPORTS.items():
            load(result.out, shops[name])
            assert shops[name] == expected
        previous, linked = result.out, set(pages_of(result.links))
    assert list(expected.values()).count([]) == 20


def test_a_refused_id_leaves_no_link_table(tmp_path):
    (tmp_path / "similarity.csv").write_text("source,target,score\na,=b,0.5\na,c,0.4\n")
    (tmp_path / "traffic.csv").write_text("item,visits\na,100\nc,1\n")
    exports = tmp_path / "similarity.csv", tmp_path / "traffic.csv"
    with pytest.raises(InputError, match="'=b' starts like a spreadsheet formula"):
        recsub.solve(*exports, tmp_path / "out", algorithm="greedy", outputs=["magento"])
    assert not list((tmp_path / "out").glob("links.*"))
