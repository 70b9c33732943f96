"""`cluster` on each kind of graph that Python has."""

import re
from fractions import Fraction

import pivotcert
import pytest

TRIPLES = [("a", "b", 2.5), ("b", "c", 0.1), ("a", "c", -3)]


def groups(result):
    return {frozenset(nodes) for nodes in result.clusters}


def test_pairs_keep_constraints_and_nodes_stay_the_objects_they_were():
    thing = object()
    pairs = [(1, "1"), ("1", thing), (thing, (2, 3))]
    result = pivotcert.cluster(pairs, must_link=[(1, "1")], cannot_link=[("1", thing)], nodes=[9])
    assert groups(result) == {frozenset({9}), frozenset({1, "1"}), frozenset({thing, (2, 3)})}
    assert (result.cost, result.lower_bound, result.optimal) == (1, 1, True)
    assert result.labels[1] == result.labels["1"]


def test_triples_are_exact_weights_and_a_start_is_scored():
    result = pivotcert.cluster(iter(TRIPLES), start={"a": 0, "b": 0, "c": 0})
    assert groups(result) == {frozenset("ab"), frozenset("c")}
    assert (result.cost, result.start_cost) == (Fraction(1, 10), 3)


def test_a_file_gives_the_same_and_its_certificate_checks(tmp_path):
    path = tmp_path / "pairs.csv"
    path.write_text("".join(f"{one},{other},{weight}\n" for one, other, weight in TRIPLES))
    result = pivotcert.cluster(path, weights=True, certificate=tmp_path / "proof")
    assert groups(result) == groups(pivotcert.cluster(TRIPLES))
    checked = pivotcert.check(tmp_path / "proof")
    assert checked.cost == checked.lower_bound == Fraction(1, 10)


def test_networkx_graphs_with_and_without_signed_weights():
    networkx = pytest.importorskip("networkx")
    signed = networkx.Graph()
    signed.add_weighted_edges_from(TRIPLES)
    signed.add_node("alone")
    assert groups(pivotcert.cluster(signed)) == {
        frozenset("ab"),
        frozenset("c"),
        frozenset({"alone"}),
    }
    assert pivotcert.cluster(networkx.karate_club_graph()).cost == 50
    assert pivotcert.cluster(networkx.barbell_graph(4, 0)).cost == 1


def test_a_frame_is_read_by_its_headings():
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame(
        {"match_weight": [2.5, 0.1, -3], "unique_id_l": [1, 2, 1], "unique_id_r": [2, 3, 3]}
    )
    result = pivotcert.cluster(frame, weights=True)
    assert groups(result) == {frozenset({1, 2}), frozenset({3})}
    assert result.cost == Fraction(1, 10)
    sides = pivotcert.cluster(frame, weights=True, two_tables=True, one_per_source=True)
    assert frozenset({("left", 1), ("right", 2)}) in groups(sides)
    frame.loc[1, "unique_id_l"] = None
    with pytest.raises(pivotcert.Error, match="row 2 has no 'unique_id_l'"):
        pivotcert.cluster(frame, weights=True)


@pytest.mark.parametrize(
    ("graph", "options", "message"),
    [
        (7, {}, "not 7"),
        (["ab"], {}, "row 1"),
        ([(1, 2), (1, 2, 3)], {}, "row 2"),
        ([(1, 2, "heavy")], {}, "'heavy' is not a weight"),
        ([(1, 2, float("nan"))], {}, "1"),
        ([([], 2)], {}, "cannot be a node"),
        ([(1, 2)], {"must_link": [(1, 3)]}, "3 is not a node"),
        ([(1, 2)], {"must_link": [(1, 2)], "cannot_link": [(1, 2)]}, "must-link"),
        ([(1, 2, 1)], {"repeated": "sun"}, "did you mean 'sum'"),
        ("absent.csv", {}, "absent.csv"),
    ],
)
def test_bad_input_raises(graph, options, message):
    with pytest.raises(pivotcert.Error, match=re.escape(message)):
        pivotcert.cluster(graph, **options)
