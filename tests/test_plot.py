import dataclasses
import io
import subprocess
import sys

import matplotlib
import networkx as nx
import numpy as np
import pytest
from matplotlib.colors import same_color
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch

import hypercut
from hypercut import Hypergraph, generators, plot
from hypercut.plot.canvas import CUT

pytestmark = pytest.mark.filterwarnings("error", "ignore::hypercut.HypercutWarning")

CASES = {
    "two vertices": (nx.path_graph(2), {}),
    "enumerated": (generators.planted(12)[0], {}),
    "directed": (generators.planted(50, crossing=0.05)[0], {}),
    "balanced": (nx.karate_club_graph(), {"balance": 0.4}),
    "uncertified": (generators.planted(50)[0], {"certify": False}),
    "the paper's method": (generators.barbell(4), {"method": "chan-sun"}),
    "wide edges": (Hypergraph.undirected([range(15), range(10, 30)]), {}),
    "zero cut": (Hypergraph.directed([(0, [1, 2]), (1, 0), (3, 3), (2, [])]), {}),
    "no edges": (Hypergraph.directed([], vertices=range(3)), {}),
    "weightless vertices": (generators.cycle(6), {"weights": [0, 0, 1, 1, 1, 0]}),
}


@pytest.fixture
def ax():
    return Figure().subplots()


def render(ax):
    ax.figure.savefig(io.BytesIO(), format="png", dpi=30)


def texts(ax):
    return [text.get_text() for text in ax.texts]


@pytest.mark.parametrize("name", CASES)
def test_every_plot_renders_on_the_axes_it_is_given(name):
    hypergraph, options = CASES[name]
    cut = hypercut.sparsest_cut(hypergraph, **options)
    axes = Figure().subplots(5)
    drawn = [
        plot.cut(hypergraph, cut, axes[0]),
        plot.convergence(cut, axes[1]),
        plot.embedding(cut, axes[2]),
        plot.sweep(hypergraph, cut, axes[3]),
        plot.edge_loads(hypergraph, cut, axes[4]),
    ]
    render(axes[0])
    assert drawn == list(axes)
    assert all(ax.has_data() or ax.texts for ax in axes)


def test_a_new_figure_is_made_without_axes():
    matplotlib.use("agg")
    from matplotlib import pyplot

    ax = plot.cut(generators.cycle(4), {0})
    assert pyplot.fignum_exists(ax.figure.number)
    pyplot.close(ax.figure)


def test_the_side_is_left_of_the_rest_and_no_vertices_coincide(ax):
    hypergraph = Hypergraph.undirected([range(20), range(15, 30)])
    plot.cut(hypergraph, range(12), ax)
    side, rest = (np.asarray(dots.get_offsets()) for dots in ax.collections[:2])
    assert (len(side), len(rest)) == (12, 18)
    assert side[:, 0].max() < rest[:, 0].min()
    assert len(np.unique(np.vstack((side, rest)).round(2), axis=0)) == 30


@pytest.mark.parametrize(("side", "heading"), [("a", 1), ("b", -1)])
def test_a_cut_arrow_leaves_the_side(ax, side, heading):
    pair = Hypergraph.directed([("a", "b"), ("b", "a")])
    plot.cut(pair, side, ax, pos={"a": (0, 0), "b": (1, 0)})
    (arrow,) = [arrow for arrow in ax.findobj(FancyArrowPatch) if same_color(arrow.get_edgecolor(), CUT)]
    start, _, end = arrow.get_path().vertices[:3]
    assert np.sign(end[0] - start[0]) == heading


def test_undirected_edges_have_no_arrows(ax):
    plot.cut(Hypergraph.undirected([{0, 1, 2}, {2, 3}]), {0}, ax)
    assert not ax.findobj(FancyArrowPatch)


def test_a_large_cut_is_summarised_with_true_counts(ax):
    hypergraph, communities = generators.planted(20_000)
    plot.cut(hypergraph, communities == 0, ax)
    render(ax)
    out, back = (len(hypercut.evaluate(hypergraph, communities == side).cut_edges) for side in (0, 1))
    summary = " ".join(texts(ax))
    assert f"{out} cut edges" in summary and f"{back} edges back" in summary and "10,000 vertices" in summary
    assert len(ax.get_children()) < 30


def test_labels_can_be_forced_or_hidden():
    ring, axes = generators.cycle(50), Figure().subplots(3)
    for ax, labels in zip(axes, (None, True, False), strict=True):
        plot.cut(ring, range(3), ax, labels=labels)
    assert [len(ax.texts) for ax in axes] == [3, 50, 0]


def test_labels_are_never_read_as_mathematics():
    names = [r"$\nonsense{$", "$x^2$", "a_b", "<b>"]
    ring = Hypergraph.directed({name: (name, names[i - 1]) for i, name in enumerate(names)})
    cut = hypercut.sparsest_cut(ring)
    loaded = dataclasses.replace(cut, diagnostics=dataclasses.replace(cut.diagnostics, edge_load=np.ones(4)))
    drawing, loads = Figure().subplots(2)
    plot.cut(ring, cut, drawing)
    plot.edge_loads(ring, loaded, loads)
    render(drawing)
    assert set(texts(drawing)) == {tick.get_text() for tick in loads.get_xticklabels()} == set(names)


def test_convergence_skips_rounds_without_a_cut(ax):
    cut = hypercut.sparsest_cut(generators.cycle(10))
    rounds = {"value": np.array([np.inf, 0.1, 0.04]), "lower_bound": np.array([0, 0, 0.04])}
    plot.convergence(dataclasses.replace(cut, diagnostics=dataclasses.replace(cut.diagnostics, **rounds)), ax)
    np.testing.assert_allclose(ax.lines[0].get_ydata(), [np.nan, 0.1, 0.04])
    np.testing.assert_allclose(ax.lines[1].get_ydata(), [0, 0, 0.04])


@pytest.mark.parametrize("solve", [hypercut.sparsest_cut, hypercut.expansion])
def test_the_sweep_agrees_with_evaluate(ax, solve):
    rng = np.random.default_rng(0)
    edges = [(rng.choice(14, rng.integers(4)), rng.choice(14, rng.integers(4))) for _ in range(80)]
    hypergraph = Hypergraph.directed(edges, rng.random(80), vertices=range(14))
    cut, keys = solve(hypergraph, "degree"), rng.random(14)
    plot.sweep(hypergraph, cut, ax, by=dict(enumerate(keys)))
    prefixes = [keys <= key for key in np.sort(keys)[:-1]]
    for line, sides in zip(ax.lines, (prefixes, [~side for side in prefixes]), strict=False):
        scores = [getattr(hypercut.evaluate(hypergraph, side, "degree"), cut.objective) for side in sides]
        np.testing.assert_allclose(line.get_ydata(), scores)


def test_the_sweep_leaves_out_unbalanced_splits(ax):
    ring = generators.cycle(10)
    plot.sweep(ring, hypercut.sparsest_cut(ring, balance=0.4), ax, by=range(10))
    sizes, scores = ax.lines[0].get_data()
    assert sizes[np.isfinite(scores)].tolist() == [4, 5, 6]


def test_edge_loads_are_shares_of_the_weights(ax):
    ring = Hypergraph.directed([(0, 1), (1, 2), (2, 0), (0, 2)], [1, 2, 4, 0])
    cut = hypercut.sparsest_cut(ring)
    diagnostics = dataclasses.replace(cut.diagnostics, edge_load=np.array([1.0, 1, 1, 0]))
    plot.edge_loads(ring, dataclasses.replace(cut, diagnostics=diagnostics), ax)
    assert [bar.get_height() for bar in sorted(ax.patches, key=lambda bar: bar.get_x())] == [1, 0.5, 0.25]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda ring, cut, ax: plot.cut(generators.cycle(5), cut, ax), "other vertices"),
        (lambda ring, cut, ax: plot.cut(ring, cut, ax.figure), "matplotlib Axes"),
        (lambda ring, cut, ax: plot.cut(ring, cut, ax, pos={0: (0, 0)}), "vertex 1"),
        (lambda ring, cut, ax: plot.cut(ring, cut, ax, pos=[1]), "mapping"),
        (lambda ring, cut, ax: plot.cut(Hypergraph.directed([]), [], ax), "no vertices"),
        (lambda ring, cut, ax: plot.convergence(ring, ax), "expected a Cut"),
        (lambda ring, cut, ax: plot.sweep(ring, cut, ax, by=[1, 2]), "each of 4 vertices"),
        (lambda ring, cut, ax: plot.sweep(ring, cut, ax, by={0: 1}), "vertex 1"),
        (lambda ring, cut, ax: plot.edge_loads(nx.path_graph(4), cut, ax), "4 edges, not 3"),
    ],
)
def test_bad_arguments_are_refused_with_their_cause(ax, call, cause):
    ring = generators.cycle(4)
    with pytest.raises(hypercut.HypercutError, match=cause):
        call(ring, hypercut.sparsest_cut(ring), ax)


def test_matplotlib_is_needed_only_to_draw():
    script = """
import sys
sys.modules["matplotlib"] = sys.modules["networkx"] = None
import hypercut.plot
try:
    hypercut.plot.cut(hypercut.generators.cycle(4), {0})
except hypercut.MissingExtraError as error:
    print(error)
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert "pip install matplotlib" in run.stdout
