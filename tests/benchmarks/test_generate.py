import os
import subprocess
import sys
from collections import Counter, defaultdict
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pyoxigraph
import pytest

from benchmarks.generate import generate
from benchmarks.words import BASE
from graph import vocabulary as v
from graph.text.values import isbn13

SCALE = 0.02
Triples = dict[str, list[tuple[str, str]]]


@pytest.fixture(scope="module")
def path(tmp_path_factory: pytest.TempPathFactory) -> Path:
    path = tmp_path_factory.mktemp("generated") / "catalogue.nt"
    generate(path, SCALE, 1)
    return path


@pytest.fixture(scope="module")
def triples(path: Path) -> Triples:
    """Subjects and values by predicate. The parser is strict, so this also checks the syntax."""
    found: Triples = defaultdict(list)
    for subject, predicate, value, _ in pyoxigraph.parse(path=path):
        found[predicate.value].append((subject.value, value.value))
    return dict(found)


def use_counts(triples: Triples, predicate: str) -> list[int]:
    return sorted(Counter(value for _, value in triples[predicate]).values(), reverse=True)


def test_another_process_writes_the_same_bytes(path: Path, tmp_path: Path) -> None:
    again = tmp_path / "again.nt"
    subprocess.run(
        [sys.executable, "-m", "benchmarks.generate", again, "--scale", str(SCALE)],
        cwd=Path(__file__).parents[2],
        env={**os.environ, "PYTHONHASHSEED": "7"},
        check=True,
    )
    assert again.read_bytes() == path.read_bytes()


def test_another_seed_writes_another_catalogue(path: Path, tmp_path: Path) -> None:
    generate(tmp_path / "other.nt", SCALE, 2)
    assert (tmp_path / "other.nt").read_bytes() != path.read_bytes()


@pytest.mark.parametrize("scale", [0, -1, float("nan"), float("inf")])
def test_a_bad_scale_writes_nothing(tmp_path: Path, scale: float) -> None:
    with pytest.raises(ValueError, match="positive"):
        generate(tmp_path / "none.nt", scale, 1)
    assert not list(tmp_path.iterdir())


def test_proportions(triples: Triples) -> None:
    types = Counter(value for _, value in triples[v.TYPE])
    for count, full_size in (
        (sum(node.startswith(BASE + "work/") for node, _ in triples[v.TYPE]), 93_000),
        (types[v.EDITION], 127_000),
        (types[v.PERSON], 29_000),
        (types[v.CHARACTER_CLASS], 19_000),
        (types[v.COVER_CLASS], 27_000),
        (len(triples[v.REVIEW_TEXT]), 15_000),
        (types[v.SERIES], 2_900),
        (types[v.CONCEPT], 12_000),
    ):
        assert count == pytest.approx(full_size * SCALE, rel=0.02)
    assert len(triples[v.DESCRIPTION]) == pytest.approx(0.6 * 93_000 * SCALE, rel=0.1)
    assert all(30 <= len(text.split()) <= 80 for _, text in triples[v.DESCRIPTION])
    assert sum(map(len, triples.values())) == pytest.approx(3_200_000 * SCALE, rel=0.05)


def test_use_is_skewed(triples: Triples) -> None:
    for predicate in (v.PUBLISHER, v.CREATOR, v.THEME):
        counts = use_counts(triples, predicate)
        assert counts[0] > 5 * counts[len(counts) // 2], predicate
    editions = Counter(work for work, _ in triples[v.HAS_EDITION])
    assert max(editions.values()) >= 8
    assert Counter(editions.values())[1] > len(editions) / 2
    words = Counter(word for _, text in triples[v.DESCRIPTION] for word in text.split())
    assert len(words) > 15_000
    assert max(words.values()) > 300


def test_isbns_are_valid_and_distinct_in_mixed_spellings(triples: Triples) -> None:
    typed = [text for _, text in triples[v.ISBN]]
    assert len({isbn13(text) for text in typed} - {None}) == len(typed)
    assert {len(text) for text in typed} == {10, 13, 17}


def test_it_has_the_habits_of_real_data(path: Path, triples: Triples) -> None:
    hierarchy: TopologicalSorter[str] = TopologicalSorter()
    for node, parent in triples[v.BROADER]:
        hierarchy.add(node, parent)
    with pytest.raises(CycleError):
        hierarchy.prepare()
    assert {alias for alias, _ in triples[v.IDENTICAL]} & {theme for _, theme in triples[v.THEME]}
    assert b"\n_:" in path.read_bytes()
    assert all(url.startswith("https://covers.invalid/") for _, url in triples[v.FILE_URL])


def test_some_texts_mention_a_work_with_its_author(triples: Triples) -> None:
    names = dict(reversed(triples[v.NAME]))
    mentions = [
        f"{names[author].partition(',')[0]} {names[work]}."
        for work, author in triples[v.CREATOR]
        if work.startswith(BASE + "work/")
    ]
    for predicate in (v.REVIEW_TEXT, v.BIOGRAPHY):
        prose = " ".join(text for _, text in triples[predicate])
        assert sum(mention in prose for mention in mentions) > 10
