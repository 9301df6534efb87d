"""Metabolic models in COBRA JSON."""

from typing import Any

from ...base.validation import brief
from ...errors import FormatError
from ...hypergraph import Hypergraph
from ..adapters.metabolic import Reaction, from_reactions
from ..parsing.json_document import records


def from_cobra_json(document: dict[str, Any]) -> Hypergraph:
    for key in ("metabolites", "reactions"):
        if key not in document:
            raise FormatError(f"COBRA JSON needs the field '{key}', but the file has {brief(list(document))}")
    metabolites = [
        _field(record, f"metabolites[{index}]", "id", str)
        for index, record in enumerate(records(document, "metabolites"))
    ]
    reactions = [
        Reaction(
            _field(record, f"reactions[{index}]", "id", str),
            _field(record, f"reactions[{index}]", "metabolites", dict),
            _field(record, f"reactions[{index}]", "lower_bound", object),
            _field(record, f"reactions[{index}]", "upper_bound", object),
        )
        for index, record in enumerate(records(document, "reactions"))
    ]
    return from_reactions(metabolites, reactions)


def _field(record: dict[str, Any], place: str, key: str, kind: type) -> Any:
    if key not in record:
        raise FormatError(f"{place} has no '{key}'")
    if not isinstance(record[key], kind):
        raise FormatError(f"'{key}' of {place} is {brief(record[key])}, but must be a {kind.__name__}")
    return record[key]
