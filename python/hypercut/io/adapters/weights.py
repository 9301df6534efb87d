"""Which column or attribute holds the weights."""

import re
from collections.abc import Callable, Hashable, Mapping, Sequence
from enum import Enum
from itertools import chain
from types import EllipsisType
from typing import Any

from ...base.validation import brief, is_real, weight_fault
from ...errors import InputError, InputTypeError


class Preference(Enum):
    """As when the caller did not say, except that this name goes before "weight"."""

    CAPACITY = "capacity"


#: A name, None for no weights, or `...` where the caller did not say.
WeightName = str | EllipsisType | Preference | None

_AMOUNT = re.compile(
    r"\b(?:weight|value|count|freq|frequency|strength|amount|quantity|volume|capacity|flow|flux|traffic|score"
    r"|intensity|multiplicity|similarity|total)s?\b|"
    r"\b(?:call|e?mail|message|trip|passenger|synapse|citation|interaction|contact)s\b"
    r"|^(?:n|num|w|wt)\b|^number of"
)
# Ids, times, places, kinds, lengths, and what belongs to one end of an edge.
_NO_AMOUNT = re.compile(
    r"^$|(?:\w{3}id|time|stamp|date|code)$|\b(?:id|key|index|row|no|number$|label|name|unnamed|year|month|week"
    r"|day|hour|epoch|ts|t|start|end|created|updated|since|age|zip|lat|latitude|lon|lng|longitude|x|y|z|length"
    r"|distance|type|class|group|layer|sign|colou?r|p|q|e|[pqe]val(?:ue)?|source|target|node|rank|order|level|port"
    r"|version|season|step|cluster|community|category|status|position|height|speed|duration|cost|price)s?\b"
)
_FLAG_OR_TIME = re.compile(r"(?:[01]|19\d\d|20[0-4]\d|\d{8,})(?:\.0)?")


def check_weight_name(weight: object) -> None:
    if not isinstance(weight, WeightName):
        raise InputTypeError(
            f"weight must be the name of a column or attribute, or None, not {brief(weight)}"
        )


def is_custom(weight: WeightName) -> bool:
    """Whether `weight` names something that has to be there. As in networkx, "weight" may be absent."""
    return isinstance(weight, str) and weight != "weight"


def is_unsaid(weight: WeightName) -> bool:
    return weight is ... or isinstance(weight, Preference)


def refuse_custom(weight: WeightName, owner: str) -> None:
    if is_custom(weight):
        raise InputError(f"weight is {brief(weight)}, but {owner} has no named columns or attributes")


def names_amount(name: object) -> bool:
    return bool(_AMOUNT.search(words := _words(name))) and not _NO_AMOUNT.search(words)


def weight_among(
    names: Sequence[object], values_of: Callable[[int], Sequence[Any]], weight: WeightName, is_table: bool
) -> int | None:
    """The position of "weight", or else of the one name of an amount that holds numbers.

    Attributes of other names are beside the graph, but a table's only other column of numbers is in doubt.
    """
    words = list(map(_words, names))

    def are_amounts(at: int) -> bool:
        """One is enough, so that a gap or a unit is refused at its line."""
        return any(is_weight(own) or (is_table and re.match(r"\W?\d", str(own))) for own in values_of(at))

    def may_be_amounts(at: int) -> bool:
        values = values_of(at)
        return all(map(is_weight, values)) and not all(_FLAG_OR_TIME.fullmatch(str(own)) for own in values)

    for first in (weight.value, "weight") if isinstance(weight, Preference) else ("weight",):
        if first in names:
            return names.index(first)
        for at, word in enumerate(words):
            if word in (first, f"{first}s", f"edge {first}") and are_amounts(at):
                return at
    if not is_unsaid(weight):
        return None
    found = [at for at, name in enumerate(names) if names_amount(name) and are_amounts(at)]
    if len(found) == 1:
        return found[0]
    if is_table and not found:
        unknown = [at for at, word in enumerate(words) if not _NO_AMOUNT.search(word) and may_be_amounts(at)]
        found = unknown if len(unknown) == 1 else []
    if found:
        raise InputError(
            f"{' or '.join(brief(names[at]) for at in found[:5])} may hold the edge weights: give read() or "
            f"as_hypergraph() weight={brief(names[found[0]])} to choose, or weight=None for none"
        )
    return None


def attribute_weights(attributes: Sequence[Mapping[Any, Any]], weight: WeightName) -> list[Any] | None:
    """Each edge's weight. As in networkx, an edge without "weight" weighs 1. None if no weights are used."""
    if weight is None or not attributes:
        return None
    names = list(dict.fromkeys(chain.from_iterable(attributes)))
    if is_custom(weight) and weight not in names:
        raise InputError(f"weight is {brief(weight)}, but the edge attributes are {brief(names)}")

    def values_of(at: int) -> list[Any]:
        return [own[names[at]] for own in attributes if own.get(names[at]) is not None]

    at = names.index(weight) if is_custom(weight) else weight_among(names, values_of, weight, False)
    if at is None or not (is_custom(weight) or values_of(at)):
        return None
    name = names[at]
    if _words(name) != "weight" and (lacking := sum(name not in own for own in attributes)):
        raise InputError(f"{lacking} edges have no {brief(name)}; give each a number, or pass weight=None")
    weights = _spelled([own.get(name, 1) for own in attributes])
    for own in (own for own in weights if own is None or (isinstance(own, int | float) and own < 0)):
        fault = "null" if own is None else weight_fault(own)
        raise InputError(f"an edge's {brief(name)} is {fault}; correct it, or pass weight=None")
    return weights


def node_weights(attributes: Mapping[Hashable, Mapping[Any, Any]], weight: WeightName) -> list[Any] | None:
    """Each node's "weight", or 1 without it. Words alone, such as "70 kg", are no weights."""
    names = set(chain.from_iterable(attributes.values()))
    name = next((name for name in ("weight", "Weight") if name in names), None)
    given = {label: own[name] for label, own in attributes.items() if name in own}
    if not any(map(is_amount, given.values())):
        return None
    for label, own in zip(given, _spelled(list(given.values())), strict=True):
        if isinstance(own, str) or not is_amount(own) or not 0 <= own < float("inf"):
            if weight is None:
                return None
            raise InputError(
                f"node {brief(label)} cannot weigh {brief(own)}; correct it, or pass weight=None"
            )
    return _spelled([given.get(label, 1) for label in attributes])


def _spelled(weights: list[Any]) -> list[Any]:
    return [float(own) if isinstance(own, str) and is_number(own) else own for own in weights]


def is_number(token: str) -> bool:
    try:
        return "_" not in token and float(token) == float(token)
    except ValueError:
        return False


def is_amount(value: object) -> bool:
    """Whether this is a number, or text that spells one."""
    if isinstance(value, str):
        return re.fullmatch(r"\s*[+-]?[.,]?\d[\d.,]*+(?:[eE][+-]?\d+)?\s*", value) is not None
    return is_real(value) and not isinstance(value, bool) and not getattr(value, "ndim", 0)


def is_infinity(value: object) -> bool:
    return isinstance(value, str) and value.strip().lstrip("+-").lower() in ("inf", "infinity")


def is_weight(value: object) -> bool:
    """For a place that holds weights. Elsewhere "inf" is a word, and may be a label."""
    return is_amount(value) or is_infinity(value)


def _words(name: object) -> str:
    """The words of a name such as edgeWeight or n_calls, in lower case and between spaces."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", str(name)).lower()
    return " ".join(re.findall(r"[^\W\d_]+|^\d+$", text)).partition(" per ")[0]
