"""Columns by name, fluxes, and what other libraries mean by their objects."""

from importlib.resources import files

import cobra
import igraph
import narwhals
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
import scipy.sparse

from contents import contents, edges
from hypercut import HypercutError, as_hypergraph, evaluate, read, sparsest_cut
from samples import both

pytestmark = pytest.mark.filterwarnings("error::hypercut.HypercutWarning")

MAIL = {"subject": ["x", "y"], "sender": ["a", "b"], "to": ["b;c", "a"], "head": ["p", "q"], "count": [2, 3]}
NAMES = {"tail": "sender", "head": "to", "weight": "count"}


@pytest.mark.parametrize(
    "kind", [pd.DataFrame, pl.DataFrame, lambda table: narwhals.from_native(pl.DataFrame(table)), None]
)
def test_columns_by_name(tmp_path, kind):
    pd.DataFrame(MAIL).to_csv(tmp_path / "a.csv", index=False)
    source = kind(MAIL) if kind else tmp_path / "a.csv"
    found = as_hypergraph(source, label="subject", **NAMES)
    assert (edges(found), found.edge_labels) == ([({"a"}, {"b", "c"}, 2), ({"b"}, {"a"}, 3)], ("x", "y"))
    found = as_hypergraph(source, label=[7, 5], directed=False, **NAMES)
    assert (edges(found)[0], found.edge_labels) == (both("a", "b", "c", weight=2), (7, 5))
    for wrong, message in [
        ({"tail": "author"}, "'author'"),
        ({"tail": "to"}, "both the column"),
        ({"label": "topic"}, "label is 'topic'"),
        ({"label": [1]}, "1 entries"),
        ({"label": {1, 2}}, "for each row"),
        ({"fluxes": [1]}, "COBRApy model"),
        ({"directed": "no"}, "True, False or None"),
    ]:
        with pytest.raises(HypercutError, match=message):
            as_hypergraph(source, **NAMES | wrong)


def test_options_of_tables_are_refused_elsewhere(load):
    with pytest.raises(HypercutError, match="tail applies"):
        as_hypergraph(nx.path_graph(2), tail="a")
    with pytest.raises(HypercutError, match="label applies"):
        load("a.hgr", "1 2\n1 2\n", label="a")


def test_an_index_leads_back_to_the_rows():
    frame = pd.DataFrame({"source": list("abc"), "target": list("bca"), "weight": [1, 5, 5]}, [2, 1, 0])
    cut = sparsest_cut(as_hypergraph(frame, directed=True))
    assert frame.loc[cut.edges_frame()["label"], "source"].tolist() == ["a"]
    with pytest.raises(HypercutError, match="another index"):
        as_hypergraph(frame, directed=True, label=pd.Series(list("xyz")))


@pytest.mark.parametrize(("cell", "message"), [(["a", None], "is missing"), ({"name": "a"}, "a record")])
def test_a_cell_that_holds_no_members(cell, message):
    with pytest.raises(HypercutError, match=f"row 0: .*{message}"):
        as_hypergraph(pl.DataFrame({"tail": [cell], "head": ["b"]}))


def test_fluxes_direct_and_weigh_reactions():
    model = cobra.io.read_sbml_model(files("cobra") / "data" / "textbook.xml.gz")
    solution, whole = model.optimize(), as_hypergraph(model)
    found, fluxes = as_hypergraph(model, fluxes=solution), solution.fluxes
    active = fluxes[fluxes.abs() >= model.tolerance]
    assert found.edge_labels == tuple(name + "_reverse" * (flux < 0) for name, flux in active.items())
    assert found.edge_weights.tolist() == active.abs().tolist()
    for index, label in enumerate(found.edge_labels):
        assert found.edge(index) == whole.edge(whole.edge_labels.index(label))
    for same in (fluxes.iloc[::-1], fluxes.to_dict(), fluxes.to_numpy()):
        assert contents(as_hypergraph(model, fluxes=same)) == contents(found)
    for wrong, message in [(fluxes.drop("PGK"), "'PGK'"), (fluxes * np.nan, "nan"), ([1], "1 fluxes")]:
        with pytest.raises(HypercutError, match=message):
            as_hypergraph(model, fluxes=wrong)


def test_views_and_wrapped_series_go_by_label():
    graph = nx.DiGraph([(2, 1), (2, 0), (1, 0), (0, 2)])
    nx.set_node_attributes(graph, dict(graph.out_degree()), "size")
    wrapped = narwhals.from_native(pd.Series([1, 1, 2]), series_only=True)
    for weights in (graph.out_degree(), graph.nodes(data="size"), wrapped):
        assert sparsest_cut(graph, weights).weights.tolist() == [2, 1, 1]
    with pytest.raises(HypercutError, match="vertex 1 is None"):
        evaluate(graph, [0], np.ma.array([1, 1, 1], mask=[0, 1, 0]))


def test_what_igraph_leaves_out_weighs_1():
    graph = igraph.Graph([(0, 1), (1, 2), (2, 0)], edge_attrs={"weight": [4, np.nan, None]})
    assert as_hypergraph(graph).edge_weights.tolist() == [4, 1, 1]


@pytest.mark.parametrize("dtype", ["?", "u1", "i8", "f2", "f4", "g", ">f8", ">i4"])
@pytest.mark.parametrize("format", ["coo", "csr", "csc", "bsr", "dia"])
def test_a_sparse_matrix_is_its_dense_one(format, dtype):
    entries = np.array([1, 1, 2, 0, 3], np.float32), ([0, 0, 1, 2, 2], [1, 1, 0, 0, 2])
    matrix = scipy.sparse.coo_array(entries, shape=(4, 4))
    matrix = matrix.tobsr((2, 2)) if format == "bsr" else matrix.asformat(format)
    matrix.data = matrix.data.astype(dtype)
    stored, weights = matrix.data.copy(), (1, 1) if dtype == "?" else (2, 3)
    assert edges(as_hypergraph(matrix)) == [both(0, 1, weight=weights[0]), both(2, weight=weights[1])]
    assert as_hypergraph(matrix, directed=True).num_edges == 3
    assert np.array_equal(matrix.data, stored) and matrix.dtype == np.dtype(dtype)


def test_duplicates_add_up_before_they_are_judged():
    entries = [-1, 3, 2, -2], ([0, 0, 1, 1], [1, 1, 0, 0])
    assert edges(as_hypergraph(scipy.sparse.coo_array(entries))) == [({0}, {1}, 2)]
    with pytest.raises(HypercutError, match=r"entry \(0, 1\) .* negative"):
        as_hypergraph(-scipy.sparse.coo_array(entries))


def test_sbml_with_a_boundary_species_has_only_its_own_reactions(tmp_path):
    model = cobra.io.read_sbml_model(files("cobra") / "data" / "textbook.xml.gz")
    cobra.io.write_sbml_model(model, tmp_path / "a.xml")
    text = (tmp_path / "a.xml").read_text().replace('boundaryCondition="false"', 'boundaryCondition="true"')
    (tmp_path / "a.xml").write_text(text)
    assert contents(read(tmp_path / "a.xml")) == contents(as_hypergraph(model))
