"""The commands and their flags."""

import argparse
from collections.abc import Callable
from importlib.metadata import PackageNotFoundError, version
from typing import NoReturn, get_args

from ..cut import Objective
from ..errors import InputError
from ..solver import Method
from . import commands
from .report import Report

_EXIT_CODES = (
    "Exit codes: 0 success, 1 the result does not verify, 2 bad arguments or input, "
    "3 no side meets the balance, 4 any other failure."
)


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
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def command(run: Callable[[argparse.Namespace], Report]) -> argparse.ArgumentParser:
        subparser = subparsers.add_parser(
            run.__name__, help=run.__doc__, description=run.__doc__, epilog=_EXIT_CODES, allow_abbrev=False
        )
        subparser.add_argument("--json", action="store_true", help="print one JSON object instead of text")
        subparser.set_defaults(run=run)
        return subparser

    cut = command(commands.cut)
    _add_reading(cut)
    _add_solving(cut)
    add = cut.add_argument_group("writing").add_argument
    add("--save", metavar="RESULT", help="save the cut and its certificate, for 'hypercut verify'")
    add("--partition", metavar="PARTITION", help="write a line for each vertex: 0 on the side, 1 off it")

    _add_reading(command(commands.info))

    verify = command(commands.verify)
    _add_reading(verify, offer_component=False)
    verify.add_argument("result", metavar="RESULT", help="a file from 'hypercut cut --save' or Cut.save")

    convert = command(commands.convert)
    _add_reading(convert)
    convert.add_argument(
        "output", metavar="OUTPUT", help="the file to write: .json, .hif, .hgr, .csv or .tsv"
    )
    convert.add_argument("--to", metavar="FORMAT", help="hif, hmetis or table (default: by the extension)")

    command(commands.demo)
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
    if offer_component:
        group.add_argument(
            "--largest-component", action="store_true", help="keep the largest strong component"
        )


def _add_solving(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("solving").add_argument
    add("--objective", choices=get_args(Objective), default="sparsity", help="(default: sparsity)")
    add(
        "--weights",
        choices=("uniform", "degree", "file"),
        help="vertex weights (default: degree for expansion; for sparsity the file's, or else uniform)",
    )
    add("--method", choices=get_args(Method), help="(default: auto)")
    add(
        "--balance", type=float, metavar="SHARE", help="the least share of the weight on each side, up to 0.5"
    )
    add("--initial", metavar="PARTITION", help="a partition file to improve on")
    add("--no-certify", action="store_false", dest="certify", help="skip the work on the lower bound")
    add("--target-ratio", type=float, metavar="RATIO", help="stop once value / bound is this low")
    add("--effort", type=float, metavar="FACTOR", help="multiply the budget of work")
    add("--time-limit", type=float, metavar="SECONDS", help="stop then, with the best cut and bound so far")
    add("--seed", type=int, metavar="N", help="(default: 0)")
    add("--threads", type=int, metavar="N", help="(default: every core)")
    add(
        "--progress",
        action=argparse.BooleanOptionalAction,
        help="show progress on standard error (default: in a terminal, once a run is slow)",
    )
