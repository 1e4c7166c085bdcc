"""Small shops, and a plain model of the problem that shares nothing with the pipeline."""

import csv
import random
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

import recsub
from recsub.cli import main

ALGORITHMS = ["refined", "greedy", "partition", "sampling"]


def write_csv(path, header, rows):
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([header.split(","), *rows])
    return path


@dataclass
class Shop:
    pairs: list
    visits: dict
    catalog: dict = field(default_factory=dict)  # item -> (category, for sale)
    rules: list = field(default_factory=list)

    def write(self, folder):
        files = {
            "similarity": write_csv(folder / "similarity.csv", "source,target,score", self.pairs),
            "traffic": write_csv(folder / "traffic.csv", "item,visits", self.visits.items()),
        }
        if self.catalog:
            rows = [(item, *facts) for item, facts in self.catalog.items()]
            files["catalog"] = write_csv(folder / "catalog.csv", "item,category,in_stock", rows)
        if self.rules:
            files["rules"] = write_csv(folder / "rules.csv", "action,source,target", self.rules)
        return files

    def solve(self, folder, **settings):
        return recsub.solve(**self.write(folder), out=folder / "out", **settings)

    def command(self, folder, *flags):
        files = [f"--{kind}={path}" for kind, path in self.write(folder).items()]
        return main(["solve", *files, "--out", str(folder / "out"), *map(str, flags)])


def corner_shop():
    """Two head pages, which prefer each other and `t1`, and three tail pages."""
    return Shop(
        pairs=[
            ("h1", "h2", 0.9),
            ("h1", "t1", 0.8),
            ("h1", "t2", 0.5),
            ("h1", "t3", 0.1),
            ("h2", "h1", 0.9),
            ("h2", "t1", 0.7),
            ("h2", "t2", 0.6),
            ("t1", "h1", 0.4),
            ("t1", "t2", 0.3),
        ],
        visits={"h1": 50, "h2": 40, "t1": 5, "t2": 3, "t3": 2},
    )


def random_shop(seed, items=30, candidates=8):
    rng = random.Random(seed)
    names = [f"p{number}" for number in range(items)]
    pairs = [
        (source, target, rng.randint(1, 20) / 20)
        for source in names
        for target in rng.sample(names, rng.randint(1, candidates))
    ]
    visits = {name: rng.randint(0, 9) for name in names}
    visits |= {name: rng.randint(60, 99) for name in rng.sample(names, items // 3)}
    return Shop(pairs, visits)


def pages_of(links):
    """Each page's targets, in rank order."""
    pages = defaultdict(list)
    for source, target in links.sort("source", "rank").select("source", "target").iter_rows():
        pages[source].append(target)
    return dict(pages)


def head_of(shop, share=Fraction(4, 5)):
    items = {item for pair in shop.pairs for item in pair[:2]}
    visits = {item: shop.visits.get(item, 0) for item in items}
    head, before = set(), 0
    for item in sorted(items, key=lambda item: (-visits[item], item.encode())):
        if visits[item] and before < share * sum(visits.values()):
            head.add(item)
        before += visits[item]
    return head


def permitted(shop, settings):
    """Each page's allowed targets, best first, and the targets that it must show."""
    scores = defaultdict(dict)
    for source, target, score in shop.pairs:
        if source != target:
            scores[source][target] = max(score, scores[source].get(target, score))
    blocks = {rule[1:] for rule in shop.rules if rule[0] == "block"}
    items = {item for pair in shop.pairs for item in pair[:2]}
    category = {item: shop.catalog.get(item, (None, True))[0] for item in items}
    for_sale = {item for item in items if shop.catalog.get(item, (None, True))[1]}
    allowed, required = {}, {}
    for source in items:
        best = sorted(scores[source], key=lambda target: (-scores[source][target], target))
        allowed[source] = [
            target
            for target in best[: settings.get("max_rank")]
            if target in for_sale
            and not {(source, target), (source, ""), ("", target)} & blocks
            and scores[source][target] >= (settings.get("min_score") or 0)
            and (not settings.get("same_category") or category[source] == category[target])
        ]
        pins = [rule[2] for rule in shop.rules if rule[:2] == ("pin", source)]
        wanted = [pin for pin in pins if pin in for_sale]
        wanted += allowed[source][: settings.get("keep_top", 0)]
        required[source] = list(dict.fromkeys(wanted))[: settings["links_per_page"]]
    return allowed, required


def optimum(shop, settings):
    """The most tail pages that can be covered, by an exact solver."""
    allowed, required = permitted(shop, settings)
    head = head_of(shop)
    edges = [(u, v) for u in sorted(head) for v in sorted({*allowed[u], *required[u]})]
    tail = sorted({v for _, v in edges} - head)
    if not tail:
        return 0
    c, a = settings["links_per_page"], settings["min_inbound"]
    slots = [[u == source for u, _ in edges] + [0] * len(tail) for source in head]
    needs = [[v == page for _, v in edges] + [-a * (v == page) for v in tail] for page in tail]
    solved = milp(
        [0] * len(edges) + [-1] * len(tail),
        constraints=[LinearConstraint(slots, ub=c), LinearConstraint(needs, lb=0)],
        bounds=Bounds([v in required[u] for u, v in edges] + [0] * len(tail), 1),
        integrality=np.ones(len(edges) + len(tail)),
    )
    return round(-solved.fun)


def covered_by(pages, head, min_inbound):
    inbound = Counter(v for u in head for v in pages.get(u, []) if v not in head)
    return {page for page, links in inbound.items() if links >= min_inbound}


def check_named(result, name):
    (check,) = [check for check in result.summary["checks"] if check["name"] == name]
    return check
