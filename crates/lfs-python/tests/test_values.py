"""Python's values go in, and Python's values come out."""

import pickle
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import lfs_tool as lfs

COUNTS = {"t1": 1, "t2": 5, "t3": 5, "t4": 1}


@pytest.mark.parametrize(
    "counts",
    [
        COUNTS,
        {name: np.int8(count) for name, count in COUNTS.items()},
        np.array([1.0, 5.0, 5.0, 1.0]),
        np.array([[1], [5], [5], [1]], dtype=np.uint64),
        iter([1, 5, 5, 1]),
        pd.Series(COUNTS).sort_values(),
        "*=5,t1=1,t4=1",
    ],
)
def test_counts_have_many_forms(fig1, counts):
    assert fig1.solve(counts).counts == COUNTS


@pytest.mark.parametrize(
    "counts",
    [
        [1, 1],
        [3],
        [1, 1, 1, 0.5],
        [1, 1, 1, -1],
        [1, 1, 1, None],
        [1, 1, 1, np.nan],
        {"t1": 2**64},
        {0: 1},
        {"t1": True},
    ],
)
def test_wrong_counts_are_refused(fig1, counts):
    with pytest.raises(lfs.Error, match=r"^counts: "):
        fig1.solve(counts)


def test_mistakes_in_a_call_are_pythons_own_errors(fig1):
    with pytest.raises(TypeError, match="unexpected keyword argument 'timout'"):
        fig1.solve(1, timout=1)
    with pytest.raises(TypeError, match="not set"):
        fig1.solve({1, 2, 3, 4})
    with pytest.raises(TypeError, match="seed"):
        fig1.solve(1, seed="one")
    with pytest.raises(ValueError, match="none of auto, ywlfs"):
        fig1.solve(1, method="magic")
    with pytest.raises(ValueError, match="timeout"):
        fig1.solve(1, timeout=-1)
    with pytest.raises(lfs.Error, match="cannot"):
        fig1.schedule(1, target="p4=1")


def test_names_are_never_taken_for_syntax():
    names = ["counts", "sequence", "a=b", "@fixtures/fig1.pnml", "x y", 'é"\\', "3"]
    net = lfs.from_matrices([[1] * 7], [[1] * 7], [1], transitions=names)
    for name in names:
        assert net.solve({name: 1}).sequence == [name]
        assert net.check([name]).counts == {name: 1}


def test_a_vast_sequence_is_never_spelled_out(fig1):
    rounds = 2**63 + 1
    order = fig1.solve([1, rounds, rounds, 1]).sequence
    assert (order.length, order.count("t2"), "t9" in order) == (2 * rounds + 2, rounds, False)
    assert list(islice(order, 4)) == order[:4] == ["t1", "t2", "t3", "t2"]
    assert (order[-2], order[-1]) == ("t3", "t4")
    assert repr(order) == f"<Firings ['t1', ['t2', 't3'] * {rounds}, 't4']>"
    assert fig1.check(order).length == order.length


def test_a_sequence_indexes_as_its_list_does():
    inner = {"repeat": 2, "sequence": ["b", "c"]}
    order = lfs.Firings(["a", {"repeat": 2, "sequence": [inner, "d"]}, "e"], {"a": "A"})
    assert "".join(order) == "".join(order[at] for at in range(len(order))) == "abcbcdbcbcde"
    assert order[::-5] == ["e", "b", "b"]
    assert next(order.labels()) == "A"
    with pytest.raises(IndexError):
        order[12]


def test_times_are_exact(fig1):
    durations = {"t1": Fraction(1, 3), "t2": 1.125, "t3": Decimal("0.1"), "t4": 2}
    plan = fig1.schedule(1, durations=durations)
    assert plan.makespan == Fraction(1, 3) + Fraction(9, 8) + Fraction(1, 10) + 2
    assert plan.schedule[0] == ("t1", 0, Fraction(1, 3))
    assert fig1.check(schedule=plan, durations=durations).makespan == plan.makespan
    assert not fig1.check(schedule=plan.schedule[1:], durations=durations)


def test_matrices_have_a_row_for_each_place():
    pre, post = np.array([[2, 0], [0, 1], [0, 0]]), [[0, 0], [1, 0], [0, 3]]
    more = {"inhibitors": [[0, 0], [1, 0], [0, 0]], "capacities": [None, None, 6], "final_marking": [2, 0, 6]}
    net = lfs.from_matrices(pre, post, [6, 0, 0], **more)
    assert net.reach().sequence == ["t0", "t1", "t0", "t1"]
    assert net.check("t0 t0").failure["hindrances"][0]["kind"] == "inhibited"
    assert net.solve(3).reason.kind == "overfull"


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"pre": [[1], [0]]}, "pre has 2 entries, but needs 1"),
        ({"post": [[0, 1, 1]]}, r"post\[0\] has 3 entries, but needs 2"),
        ({"post": [[0, -1]]}, r"post\[0\]\[1\] is -1"),
        ({"pre": [[0.5, 0]]}, r"pre\[0\]\[0\] is 0.5"),
        ({"pre": pd.DataFrame([[1, 0]])}, "not DataFrame"),
        ({"marking": ["1"]}, r"marking\[0\] is '1'"),
        ({"transitions": ["a", "a"]}, 'two transitions have the id "a"'),
        ({"capacities": [0]}, "its capacity is 0"),
    ],
)
def test_wrong_matrices_are_refused(change, complaint):
    with pytest.raises(lfs.Error, match=complaint):
        lfs.from_matrices(**{"pre": [[1, 0]], "post": [[0, 1]], "marking": [1], **change})


def test_text_is_not_decoded_again():
    text = "<?xml version='1.0' encoding='ISO-8859-1'?><pnml><net id='n'><place id='é'/></net></pnml>"
    assert lfs.parse(text).places == lfs.parse(text.encode("latin-1")).places == {"é": "é"}


def test_no_output_replaces_an_input(bakery):
    Path("counts.net").write_text("mix=1")
    for write in (
        lambda: bakery.convert("fixtures/bakery.pnml"),
        lambda: bakery.solve(Path("counts.net")).save("counts.net"),
    ):
        with pytest.raises(lfs.Error, match="would overwrite the input"):
            write()
    assert Path("counts.net").read_text() == "mix=1"


def test_an_error_can_cross_to_another_process(bakery):
    with pytest.raises(lfs.Error) as raised:
        bakery.solve({"bakr": 1})
    error = pickle.loads(pickle.dumps(raised.value))
    assert (error.code, error.hint) == ("unknown-name", 'did you mean "bake"?')
