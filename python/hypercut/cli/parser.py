"""The commands and their flags. It imports nothing heavy, so that --help and --version answer at once."""

import argparse
from collections.abc import Callable
from importlib.metadata import PackageNotFoundError, version
from typing import NoReturn

from ..errors import InputError

VERTEX_EXPANSION = "vertex-expansion"
METHODS = ("auto", "primal-dual", "chan-sun", "exact")
NAMED_WEIGHTS = ("uniform", "degree", "file")
_RATIOS = ("sparsity", "expansion")
_EXIT_CODES = (
    "Exit codes: 0 success, 1 the result does not verify, 2 bad arguments or input, "
    "3 no side meets the balance, 4 any other failure."
)

_Add = Callable[..., object]


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see '{self.prog} --help')")


def build_parser() -> argparse.ArgumentParser:
    # An abbreviated flag would stop working once another flag shared its start.
    parser = _Parser(
        prog="hypercut",
        description="Sparsest cuts of directed hypergraphs, with proved lower bounds.",
        epilog=_EXIT_CODES,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"hypercut {_version()}")
    subparsers = parser.add_subparsers(title="commands", dest="command", metavar="COMMAND", required=True)

    def command(name: str, job: str, **settled: object) -> argparse.ArgumentParser:
        """`settled` are the options for which this command has no flag."""
        subparser = subparsers.add_parser(
            name, help=job, description=job, epilog=_EXIT_CODES, allow_abbrev=False
        )
        subparser.add_argument("--json", action="store_true", help="print one JSON object instead of text")
        subparser.set_defaults(**settled)
        return subparser

    cut = command("cut", "Find a sparse cut, and prove a lower bound.")
    _add_reading(cut)
    add = _add_solving(cut, *_RATIOS, VERTEX_EXPANSION)
    _add_shares(add)
    _add_side(add)
    _add_writing(cut)

    job = "Find a light cut into two nearly equal parts, and prove a lower bound."
    bisect = command("bisect", job, objective="cut_weight", max_share=None)
    _add_reading(bisect)
    add = _add_solving(bisect)
    add("--imbalance", type=float, metavar="EPSILON", help="how far a part may exceed half (default: 0.03)")
    add("--one-way", action="store_true", help="let no edge lead back into the side, as between two stages")
    _add_side(add)
    _add_fixed(add)
    _add_writing(bisect)

    partition = command("partition", "Find a light cut into k nearly equal parts, and prove a lower bound.")
    _add_reading(partition)
    partition.add_argument("-k", type=int, required=True, help="the number of parts")
    _add_parts(partition)("--initial", metavar="PARTITION", help="a partition file to improve on")

    grade = command("grade", "Prove how far from optimal your own parts can be.")
    _add_reading(grade)
    grade.add_argument("blocks", metavar="PARTS", help="a partition file, with each vertex's part from 0")
    _add_parts(grade)

    bottlenecks = command("bottlenecks", "Find several sparse cuts that differ in their edges.")
    _add_reading(bottlenecks)
    bottlenecks.add_argument("--count", type=int, metavar="N", help="the most cuts to find (default: 5)")
    add = _add_solving(bottlenecks, *_RATIOS)
    _add_shares(add)
    _add_side(add)

    cluster = command("cluster", "Split a hypergraph into clusters.")
    _add_reading(cluster)
    cluster.add_argument("-k", type=int, help="the number of clusters (default: chosen from the data)")
    cluster.add_argument("--partition", help="write a line for each vertex, with its cluster from 0")
    add = _add_solving(cluster, *reversed(_RATIOS))
    _add_shares(add, offer_most=False)
    _add_penalty(add)

    profile = command("profile", "Find the best cut and prove a bound at each balance.")
    _add_reading(profile)
    add = _add_solving(profile, *reversed(_RATIOS))
    add("--balances", type=_numbers, metavar="SHARE,...", help="each from 0 to 0.5 (default: 0 to 0.45)")

    local = command("local", "Find the group around some vertices.", objective="expansion", penalty=None)
    _add_reading(local)
    local.add_argument("seeds", nargs="+", metavar="VERTEX", help="the vertices that the group must hold")
    add = local.add_argument_group("solving").add_argument
    add("--share", type=float, help="about how much of the weight it holds (default: to the first boundary)")
    _add_common(add)
    _add_writing(local)

    evaluate = command("evaluate", "Score a side that you have.", objective=None)
    _add_reading(evaluate)
    add = evaluate.add_argument
    add("blocks", nargs="?", metavar="PARTITION", help="a partition file, whose block 0 is the side")
    add("--side", nargs="+", action="extend", metavar="VERTEX", help="the side's vertices, in its place")
    _add_weights(add)
    _add_penalty(add)

    _add_reading(command("info", "Count a hypergraph's vertices, edges and strong components."))

    verify = command(
        "verify", "Check a saved result and its bound against the hypergraph.", largest_component=False
    )
    _add_reading(verify, offer_component=False)
    verify.add_argument("result", metavar="RESULT", help="a file from --save, or from a result's save")

    convert = command("convert", "Write a hypergraph in another format.")
    _add_reading(convert)
    convert.add_argument(
        "output", metavar="OUTPUT", help="the file to write: .json, .hif, .hgr, .csv or .tsv"
    )
    convert.add_argument("--to", metavar="FORMAT", help="hif, hmetis or table (default: by the extension)")

    _add_threads(command("demo", "Solve and verify a directed hypergraph with a planted cut.").add_argument)
    return parser


def _version() -> str:
    try:
        return version("hypercut")
    except PackageNotFoundError:
        return "(from a source tree that is not installed)"


def _add_reading(parser: argparse.ArgumentParser, *, offer_component: bool = True) -> None:
    parser.add_argument("file", metavar="FILE", help="the hypergraph, in any format that hypercut reads")
    group = parser.add_argument_group("reading")
    group.add_argument("--format", help="the format of FILE (default: by its extension and content)")
    add = group.add_mutually_exclusive_group().add_argument
    add("--directed", action="store_const", const=True, help="read an edge list as directed")
    add("--undirected", action="store_const", const=False, dest="directed", help="ignore any direction")
    add = group.add_mutually_exclusive_group().add_argument
    add("--weight", default=..., metavar="NAME", help="the column or attribute that holds the edge weights")
    add("--unweighted", action="store_const", const=None, dest="weight", help="give every edge weight 1")
    add = group.add_argument
    for part in ("tail", "head", "label"):
        add(f"--{part}", metavar="NAME", help=f"the column of a table that holds each edge's {part}")
    add(
        "--separators",
        metavar="CHARACTERS",
        help="where to split a table's tails and heads (default: by its cells)",
    )
    add("--no-comments", action="store_false", dest="comments", help="read # and %% as ordinary characters")
    add("--encoding", metavar="NAME", help="the encoding of FILE, such as cp1250 (default: detected)")
    if offer_component:
        add("--largest-component", action="store_true", help="keep the largest strong component")
    add("--simplify", action="store_true", help="merge parallel edges, and drop those that no side can cut")


def _add_solving(parser: argparse.ArgumentParser, *objectives: str, offer_method: bool = True) -> _Add:
    add = parser.add_argument_group("solving").add_argument
    if objectives:
        add("--objective", choices=objectives, default=objectives[0], help=f"(default: {objectives[0]})")
    _add_common(add)
    if offer_method:
        add("--method", choices=METHODS, help="(default: auto)")
    add("--no-certify", action="store_false", dest="certify", help="skip the work on the lower bound")
    add("--target-ratio", type=float, metavar="RATIO", help="stop once value / bound is this low")
    add("--effort", type=float, metavar="FACTOR", help="multiply the budget of work; inf needs --time-limit")
    add(
        "--progress",
        action=argparse.BooleanOptionalAction,
        help="show progress on standard error (default: in a terminal, once a run is slow)",
    )
    return add


def _add_parts(parser: argparse.ArgumentParser) -> _Add:
    add = _add_solving(parser, "cut", "km1", offer_method=False)
    add(
        "--imbalance", type=float, metavar="EPSILON", help="how far a part may exceed its due (default: 0.03)"
    )
    add("--shares", type=_numbers, metavar="SHARE,...", help="each part's due share (default: equal)")
    _add_fixed(add)
    _add_writing(parser, "its part from 0")
    return add


def _add_fixed(add: _Add) -> None:
    add("--fixed", metavar="FILE", help="a line for each vertex: the part that it must be in, or -1")


def _add_common(add: _Add) -> None:
    _add_weights(add)
    add("--time-limit", type=float, metavar="SECONDS", help="stop then, with the best result so far")
    add("--seed", type=int, metavar="N", help="for the random choices (default: 0)")
    _add_threads(add)


def _add_threads(add: _Add) -> None:
    add("--threads", type=int, metavar="N", help="the most threads to use (default: every core)")


def _add_weights(add: _Add) -> None:
    add(
        "--weights",
        help="vertex weights: uniform, degree, file for those of FILE, or a file with a line for each vertex "
        "(default: degree where the objective is expansion, uniform where it is "
        f"{VERTEX_EXPANSION}, and otherwise the file's, or else uniform)",
    )


def _add_shares(add: _Add, *, offer_most: bool = True) -> None:
    add(
        "--balance", type=float, metavar="SHARE", help="the least share of the weight on each side, up to 0.5"
    )
    if offer_most:
        add("--max-share", type=float, metavar="SHARE", help="the most of the weight that the side may hold")


def _add_penalty(add: _Add) -> None:
    add("--penalty", type=float, metavar="CAP", help="charge a cut edge for each member parted, up to CAP")


def _add_side(add: _Add) -> None:
    _add_penalty(add)
    add("--initial", metavar="PARTITION", help="a partition file to improve on")
    for flag, meaning in (("--inside", "must hold"), ("--outside", "must not hold")):
        add(flag, nargs="+", action="extend", metavar="VERTEX", help=f"vertices that the side {meaning}")


def _add_writing(parser: argparse.ArgumentParser, block: str = "0 on the side, 1 off it") -> None:
    add = parser.add_argument_group("writing").add_argument
    add("--save", metavar="RESULT", help="save the cut and its certificate, for 'hypercut verify'")
    add("--partition", metavar="PARTITION", help=f"write a line for each vertex: {block}")


def _numbers(text: str) -> list[float]:
    try:
        return [float(word) for word in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a list of numbers, such as 0,0.1,0.4") from None
