"""Time hypercut beside other tools, and print Markdown tables. Run it on an idle machine.

cuts     with and without the proof, and at a balance, beside Mt-KaHyPar swept over eight balances
early    the ratio in the time of that sweep, under a time limit and when stopped without warning
bisect   bisection beside Mt-KaHyPar at the same imbalance
parts    k parts beside Mt-KaHyPar, with and without the proof
paper    method="chan-sun" beside that sweep, with its ratio and the size of its proof
flow     max_flow beside OR-Tools and SciPy
threads  two threads beside one
scale    a million vertices: the time of the cut, and the ratio in six times that
reading  `read` on the instance, saved in each format
"""

import argparse
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import geometric_mean
from tempfile import TemporaryDirectory
from typing import Any, TypeVar

import numpy as np
from scipy.sparse import block_array
from scipy.sparse.csgraph import breadth_first_order

import hypercut
import peers
from instances import Instance, instances

T = TypeVar("T")
Row = dict[str, float]

THREADS = 2
BALANCES = (0.48, 0.4, 0.3, 0.2, 0.1, 0.05, 0.02, 0.005)
BALANCE = 0.4
BALANCED = {"": None, "balanced: ": BALANCE}
PART_COUNTS, IMBALANCE = (4, 16, 64), 0.03
#: The vertices from which an instance is only for `scale`.
LARGE = 500_000


def timed(call: Callable[[], T], repeats: int = 1) -> tuple[T, float]:
    """The result, and the least seconds that it took."""
    seconds = []
    for _ in range(repeats):
        start, result = time.perf_counter(), call()
        seconds.append(time.perf_counter() - start)
    return result, min(seconds)


def solver(instance: Instance, threads: int = THREADS, **options: Any) -> Callable[[], hypercut.Cut]:
    hypergraph, weights = instance.hypergraph, instance.weights
    options = {"threads": threads, "progress": False} | options
    return partial(hypercut.sparsest_cut, hypergraph, weights, **options)


def sweep(instance: Instance) -> tuple[float, float]:
    """Mt-KaHyPar's lowest sparsity over the balances, and its seconds."""
    masks, seconds = zip(*(timed(peers.bisection(instance, c, THREADS)) for c in BALANCES), strict=True)
    sides = [side for mask in masks for side in (mask, ~mask)]
    values = (hypercut.evaluate(instance.hypergraph, side, instance.weights).sparsity for side in sides)
    return min(values), sum(seconds)


def cuts(instance: Instance) -> Row:
    theirs, seconds = sweep(instance)
    quick, quick_seconds = timed(solver(instance, certify=False))
    proved, proved_seconds = timed(solver(instance))
    balanced, balanced_seconds = timed(solver(instance, balance=BALANCE))
    return {
        "sweep, s": seconds,
        "no proof: time / sweep": quick_seconds / seconds,
        "no proof: cut / sweep": quick.value / theirs,
        "time / sweep": proved_seconds / seconds,
        "cut / sweep": proved.value / theirs,
        "ratio": proved.ratio,
        "verify / solve": timed(partial(hypercut.verify, instance.hypergraph, proved))[1] / proved_seconds,
        "balanced: time / sweep": balanced_seconds / seconds,
        "balanced: ratio": balanced.ratio,
    }


def paper(instance: Instance) -> Row:
    (cut, seconds), (theirs, sweep_seconds) = timed(solver(instance, method="chan-sun")), sweep(instance)
    with TemporaryDirectory() as folder:
        cut.save(path := Path(folder) / "saved.cut")
        megabytes = path.stat().st_size / 1e6
    return {
        "s": seconds,
        "time / sweep": seconds / sweep_seconds,
        "cut / sweep": cut.value / theirs,
        "ratio": cut.ratio,
        "verify / solve": timed(partial(hypercut.verify, instance.hypergraph, cut))[1] / seconds,
        "saved, MB": megabytes,
    }


def early(instance: Instance) -> Row:
    limit, row = max(sweep(instance)[1], 1), {}
    endings: dict[str, dict[str, Any]] = {
        "limited": {"time_limit": limit},
        "stopped": {"progress": lambda now: now.seconds >= limit},
    }
    for prefix, balance in BALANCED.items():
        row |= {
            prefix + name: solver(instance, balance=balance, **it)().ratio for name, it in endings.items()
        }
    return row


def bisect(instance: Instance) -> Row:
    hypergraph, weights = instance.hypergraph, instance.weights
    mask, peer_seconds = timed(peers.bisection(instance, (1 - instance.imbalance) / 2, THREADS))
    theirs = min(hypercut.evaluate(hypergraph, side, weights).cut_weight for side in (mask, ~mask))
    solve = partial(hypercut.bisection, hypergraph, weights, imbalance=instance.imbalance, threads=THREADS)
    cut, seconds = timed(partial(solve, progress=False))
    figures = {"cut": cut.value, "bound": cut.lower_bound, "ratio": cut.ratio, "hypercut, s": seconds}
    return figures | {"Mt-KaHyPar's cut": theirs, "Mt-KaHyPar, s": peer_seconds}


def parts(instance: Instance) -> Row:
    hypergraph, weights, row = instance.hypergraph.to_undirected(), instance.weights, {}
    for k in PART_COUNTS:
        labels, peer_seconds = timed(peers.partition(instance, k, IMBALANCE, THREADS))
        theirs = hypercut.grade(hypergraph, labels, weights, certify=False).value
        solve = partial(hypercut.partition, hypergraph, k, weights, imbalance=IMBALANCE, threads=THREADS)
        quick, quick_seconds = timed(partial(solve, progress=False, certify=False))
        found, seconds = timed(partial(solve, progress=False))
        row |= {
            f"{k}, no proof: cut / peer's": quick.value / theirs,
            f"{k}, no proof: time / peer's": quick_seconds / peer_seconds,
            f"{k}: cut / peer's": found.value / theirs,
            f"{k}: ratio": found.ratio,
            f"{k}: s": seconds,
            f"{k}: time / peer's": seconds / peer_seconds,
            f"{k}: verify / solve": timed(partial(hypercut.verify, hypergraph, found))[1] / seconds,
        }
    return row


def reading(instance: Instance) -> Row:
    hypergraph, row = instance.hypergraph.to_undirected(), {}
    hypergraph = hypergraph.reweighted(peers.whole_numbers(hypergraph.edge_weights))
    with TemporaryDirectory() as folder:
        for name, suffix in (("hMETIS", "hgr"), ("table", "csv"), ("HIF", "json")):
            hypercut.write(hypergraph, path := Path(folder, f"instance.{suffix}"))
            row[f"{name}, s a million pins"] = (
                timed(partial(hypercut.read, path), 2)[1] * 1e6 / hypergraph.tails.nnz
            )
    return row


def flow(instance: Instance) -> Row:
    """The terminals are the first and the last tenth of a breadth-first order."""
    given, n = instance.hypergraph, instance.hypergraph.num_vertices
    arrays = (array for side in (given.tails, given.heads) for array in (side.indptr, side.indices))
    tail_ptr, tail, head_ptr, head = arrays
    weights = peers.whole_numbers(given.edge_weights)
    hypergraph = hypercut.Hypergraph.from_arrays(n, tail_ptr, tail, head_ptr, head, weights)
    steps: Any = [[None, given.tails.T], [given.heads, None]]
    nodes = breadth_first_order(block_array(steps).tocsr(), 0)[0].astype(np.intp)
    sources, *_, sinks = np.array_split(nodes[nodes < n], 10)
    ours, seconds = timed(partial(hypercut.max_flow, hypergraph, sources, sinks), 3)
    row = {"hypercut, ms": 1e3 * seconds}
    for name, call in peers.max_flows(hypergraph, sources, sinks).items():
        value, peer_seconds = timed(call, 3)
        if value != ours.value:
            raise SystemExit(f"{instance.name}: {name} finds a flow of {value}, and hypercut {ours.value}")
        row[f"{name}, ms"] = 1e3 * peer_seconds
    return row | {"time / faster peer": row["hypercut, ms"] / min(row["OR-Tools, ms"], row["SciPy, ms"])}


def threads(instance: Instance) -> Row:
    row = {}
    for prefix, balance in BALANCED.items():
        one, two = (timed(solver(instance, count, balance=balance))[1] for count in (1, 2))
        row |= {f"{prefix}one thread, s": one, f"{prefix}speed-up": one / two}
    return row


def scale(instance: Instance) -> Row:
    seconds = timed(solver(instance, certify=False))[1]
    proved, proved_seconds = timed(solver(instance, time_limit=6 * seconds))
    return {"no proof, s": seconds, "with the proof, s": proved_seconds, "ratio": proved.ratio}


#: Each benchmark, with the least and most vertices that it is run on.
BENCHMARKS: dict[str, tuple[Callable[[Instance], Row], int, float]] = {
    "cuts": (cuts, 800, LARGE),
    "early": (early, 800, LARGE),
    "bisect": (bisect, 300, LARGE),
    "parts": (parts, 800, LARGE),
    "paper": (paper, 800, LARGE),
    "flow": (flow, 8000, LARGE),
    "threads": (threads, 5000, 40_000),
    "reading": (reading, 20_000, LARGE),
    "scale": (scale, LARGE, np.inf),
}


def _mean(values: list[float]) -> float:
    return geometric_mean(values) if min(values) > 0 else 0.0


def print_line(*cells: object) -> None:
    texts = (f"{cell:.4g}" if isinstance(cell, float) else str(cell) for cell in cells)
    print("|", " | ".join(texts), "|", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--run", nargs="+", choices=BENCHMARKS, default=BENCHMARKS, help="default: all")
    parser.add_argument("--folder", type=Path, help="hypergraph files, or .npz files for from_arrays")
    parser.add_argument("--only", nargs="+", metavar="NAME", help="the instances to run")
    arguments = parser.parse_args()
    for name in arguments.run:
        measure, least, most = BENCHMARKS[name]
        print(f"\n{name}: {least} to {most} vertices\n")
        rows: list[Row] = []
        for instance in instances(arguments.folder, arguments.only, is_whole=name == "bisect"):
            if least <= instance.hypergraph.num_vertices <= most:
                rows.append(measure(instance))
                if len(rows) == 1:
                    print_line("instance", "vertices", *rows[0])
                    print_line(*["---"] * (2 + len(rows[0])))
                print_line(instance.name, instance.hypergraph.num_vertices, *rows[-1].values())
        if len(rows) > 1:
            print_line("geometric mean", "", *(_mean([row[key] for row in rows]) for key in rows[0]))
            print_line("highest", "", *(max(row[key] for row in rows) for key in rows[0]))


if __name__ == "__main__":
    main()
