"""The chart of several runs, and pictures of edges that no side may cut."""

import networkx as nx
import numpy as np
import pytest

import hypercut
from hypercut import generators, plot

Figure = pytest.importorskip("matplotlib.figure").Figure
Canvas = pytest.importorskip("matplotlib.backends.backend_agg").FigureCanvasAgg


@pytest.fixture
def ax():
    return Canvas(Figure(layout="constrained")).figure.subplots()


def test_convergence_takes_a_title_a_baseline_and_several_runs(ax):
    cuts = {
        "large": hypercut.expansion(generators.cycle(8)),
        "small": hypercut.expansion(generators.cycle(60)),
    }
    for name, cut in cuts.items():
        plot.convergence(cut, ax, x="seconds", label=name)
    assert cuts["large"].value < ax.get_ylim()[1] < 3
    assert ax.lines[2].get_xdata().tolist() == cuts["small"].diagnostics.seconds.tolist()
    assert ax.lines[0].get_color() == ax.lines[1].get_color() != ax.lines[2].get_color()
    assert [text.get_text()[:6] for text in ax.get_legend().texts] == ["large:"] * 2 + ["small:"] * 2
    title = ax.set_title("A title as long as a paper's figure has")
    ax.axhline(3)
    ax.figure.canvas.draw()
    assert ax.get_ylim()[1] >= 3
    assert not title.get_window_extent().overlaps(ax.get_legend().get_window_extent())
    for x, message in (("round", "already show a run against seconds"), ("time", "must be 'round'")):
        with pytest.raises(hypercut.InputError, match=message):
            plot.convergence(cuts["large"], ax, x=x)


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("size", [8, 160])
def test_an_infinite_edge_is_drawn(ax, size):
    ring = generators.cycle(size)
    tied = ring.reweighted({1: np.inf})
    cut = hypercut.expansion(tied, "uniform", effort=0.1)
    scores = plot.sweep(tied, cut, ax, by=range(size)).lines[0].get_ydata()
    np.testing.assert_allclose(scores[:3], [1, np.nan, 1 / 3])
    others = ax.figure.subplots(3)
    plot.cut(tied, [0, 1], others[0])
    assert np.isfinite(plot.edge_loads(tied, cut, others[1]).get_ylim()).all()
    assert "not drawn: 1 edge of infinite weight" in others[1].texts[0].get_text()
    plot.clusters(tied, hypercut.cluster(ring, 2, certify=False), others[2])
    ax.figure.set_layout_engine("none")
    ax.figure.canvas.draw()


def test_two_stages_show_only_their_own_edges(ax):
    tasks = nx.path_graph(6, nx.DiGraph)
    cut = hypercut.bisection(tasks, one_way=True)
    assert plot.cut(tasks, cut, ax).get_legend_handles_labels()[1] == ["side (3)", "rest (3)", "1 cut edge"]
    forward, backward = plot.sweep(tasks, cut, ax.figure.subplots(), by=range(6)).lines[:2]
    assert forward.get_ydata()[2] == 1 and np.isnan(backward.get_ydata()).all()


def test_parts_are_drawn_as_parts_with_their_run():
    barbell = hypercut.generators.barbell(4)
    found = hypercut.partition(barbell, 4)
    legend = hypercut.plot.clusters(barbell, found, Figure().subplots()).get_legend_handles_labels()[1]
    assert legend[:4] == [f"part {part} (2)" for part in range(4)]
    assert hypercut.plot.convergence(found, Figure().subplots()).lines[0].get_ydata()[-1] == found.value
