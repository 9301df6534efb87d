"""ISCAS circuits: a vertex for each signal, and an edge from each signal to the gates that read it."""

import re

import numpy as np

from ...base.validation import brief
from ...errors import warn
from ...hypergraph import Hypergraph
from ...hypergraph.labels import select
from ...hypergraph.sides import Sides
from ..parsing.source import Source, fault
from ..parsing.tokens import numbered_tokens

_NAME = r"[^\s=(),]++"
PORT = re.compile(rf"(INPUT|OUTPUT)\s*\(\s*({_NAME})\s*\);?", re.IGNORECASE)
_GATE = re.compile(rf"({_NAME})\s*=\s*\w++(?:\s+0x\w+)?\s*(?:\(\s*({_NAME}(?:\s*,\s*{_NAME})*+)?\s*\))?;?")


def read_bench(source: Source) -> Hypergraph:
    first_seen: dict[str, int] = {}
    defined: dict[str, int] = {}
    outputs: list[str] = []
    wires: list[tuple[str, str]] = []
    for line, text in enumerate(source.text.split("\n"), 1):
        statement = text.partition("#")[0].strip()
        if port := PORT.fullmatch(statement):
            signal, inputs, defines = port[2], [], port[1].upper() == "INPUT"
            outputs += [] if defines else [signal]
        elif gate := _GATE.fullmatch(statement):
            signal, inputs, defines = gate[1], re.findall(_NAME, gate[2] or ""), True
        elif statement:
            raise fault(
                line, f"expected INPUT(x), OUTPUT(x) or y = GATE(x, ...), but found {brief(statement)}"
            )
        else:
            continue
        if defines and defined.setdefault(signal, line) != line:
            raise fault(line, f"signal {brief(signal)} is already defined on line {defined[signal]}")
        for name in (signal, *inputs):
            first_seen.setdefault(name, line)
        wires += [(name, signal) for name in inputs]
    for name in (name for name in outputs if name not in defined):
        raise fault(first_seen[name], f"nothing defines the output {brief(name)}; the file may be cut short")
    if undefined := [name for name in first_seen if name not in defined]:
        warn(f"nothing defines the signal {brief(undefined[0])}, so it is an input")

    vertices, positions = numbered_tokens([*first_seen, *(name for wire in wires for name in wire)])
    drivers, readers = positions[len(first_seen) :].reshape(-1, 2).T
    signals, edges = np.unique(drivers, return_inverse=True)
    tails, heads = Sides.from_columns(signals), Sides.from_pins(edges, readers, len(signals))
    return Hypergraph._assemble(vertices, tails, heads, None, select(vertices, signals))
