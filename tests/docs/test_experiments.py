import pickle
import re
from pathlib import Path

import pytest
from dask.distributed import Client, LocalCluster

import hypercut
from hypercut import generators

PAGE = Path(__file__).parents[2] / "docs" / "solving.md"


def test_the_documented_seeds_run_on_a_cluster():
    loopback = {"host": "127.0.0.1", "dashboard_address": None}
    example, hypergraph = {"__name__": "example"}, generators.planted(60)[0]
    exec(re.search(r"## Experiments.*?```python\n(.*?)```", PAGE.read_text("utf-8"), re.DOTALL)[1], example)
    with LocalCluster(n_workers=2, threads_per_worker=1, **loopback) as cluster, Client(cluster) as client:
        cuts = example["run_seeds"](client, hypergraph, range(4))

    assert [cut.to_dict()["seed"] for cut in cuts] == [0, 1, 2, 3]
    for cut in cuts:
        assert cut.lower_bound <= hypercut.verify(hypergraph, cut) * (1 + 1e-9)
    # A worker's result is the one that this process gets from the same seed.
    local = hypercut.sparsest_cut(hypergraph, seed=3)
    assert (cuts[3].side, cuts[3].lower_bound) == (local.side, local.lower_bound)


@pytest.mark.parametrize("directed", [True, False])
def test_a_hypergraph_pickles_as_its_index_arrays(directed):
    hypergraph = generators.random(2000, 10_000, side_size=3, directed=directed)
    size = len(pickle.dumps(hypergraph))
    indices = hypergraph.tails.nnz + hypergraph.num_edges
    if directed:
        indices += hypergraph.heads.nnz + hypergraph.num_edges
    assert size <= 4 * indices + 1000
    hypergraph.largest_strong_component()
    assert hypergraph.degrees.any() and len(pickle.dumps(hypergraph)) == size, "caches must stay behind"


def test_a_result_pickles_smaller_than_a_dense_matrix_of_its_demands():
    hypergraph = generators.planted(400)[0]
    cut = hypercut.sparsest_cut(hypergraph, target_ratio=1.5)
    data = pickle.dumps(cut)
    assert len(data) < 8 * hypergraph.num_vertices**2
    assert cut.side and len(pickle.dumps(cut)) == len(data), "caches must stay behind"
    assert hypercut.verify(hypergraph, pickle.loads(data)) == hypercut.verify(hypergraph, cut) > 0
