"""SBML's species and reactions, of any level, under the names that COBRApy gives them.

COBRApy's reader ignores `reversible`, and adds an exchange for each boundary species, even in place of the
file's own.
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Hashable
from xml.etree.ElementTree import Element

from ...base.validation import brief
from ...errors import FormatError
from ...hypergraph import Hypergraph
from ..adapters.metabolic import Reaction, from_reactions
from ..parsing.source import Source
from ..parsing.tokens import is_number
from ..parsing.xml_document import element_tree

_SKIPPED = ("annotation", "notes", "math", "geneProductAssociation")
_FORMULA = "<math>"
# Packages whose networks are not in the model's own reactions.
_NOT_READ = {
    "listOfSubmodels": "is made of submodels ('comp'); flatten it first",
    "listOfTransitions": "is a logical one ('qual'), which is not read",
}


def read_sbml(source: Source) -> Hypergraph:
    model = element_tree(source, _SKIPPED).find("model")
    if model is None:
        raise FormatError("this SBML has no <model>")
    for tag, cause in _NOT_READ.items():
        if model.find(f"{tag}/*") is not None:
            raise FormatError(f"the model {cause}")
    elements = model.findall("listOfReactions/reaction")
    if not elements:
        raise FormatError("the model has no reactions, and its rules and events make no edges")
    species = _names(model.findall("listOfSpecies/*"), "M_")
    parameters, bounds = _values(model.findall("listOfParameters/parameter")), _listed_bounds(model)
    rules = (*model.iterfind("listOfInitialAssignments/*"), *model.iterfind("listOfRules/*"))
    computed = {_attribute(rule, "symbol") or _attribute(rule, "variable") for rule in rules} - {""}
    parameters |= dict.fromkeys(computed, _FORMULA)
    reactions = [
        Reaction(name, _coefficients(element, species, computed), *_bounds(element, parameters, bounds[key]))
        for element, (key, name) in zip(elements, _names(elements, "R_").items(), strict=True)
    ]
    return from_reactions(list(species.values()), reactions)


def _attribute(element: Element, name: str) -> str:
    """A package's attributes have a prefix of the file's choice."""
    return next((text.strip() for key, text in element.items() if key.rpartition(":")[2] == name), "")


def _id(element: Element) -> str:
    """Level 1 has names in place of ids."""
    return _attribute(element, "id") or _attribute(element, "name")


def _names(elements: list[Element], prefix: str) -> dict[str, str]:
    """By id, the name without its prefix and with __45__ as "-". The ids stay if two names would clash."""
    ids = list(map(_id, elements))
    if "" in ids:
        raise FormatError(f"a <{elements[ids.index('')].tag}> has no id")
    for key, count in Counter(ids).most_common(1):
        if count > 1:
            raise FormatError(f"{count} <{elements[0].tag}> elements have the id {brief(key)}")
    names = [
        re.sub(r"__(\d{1,5})__", lambda code: chr(int(code[1])), key).removeprefix(prefix) for key in ids
    ]
    return dict(zip(ids, names if len(set(names)) == len(ids) else ids, strict=True))


def _values(parameters: list[Element]) -> dict[str, str]:
    return {_id(parameter): _attribute(parameter, "value") for parameter in parameters}


def _number(text: str, what: str, reaction: str) -> float:
    if text == _FORMULA:
        raise FormatError(f"{what} of reaction {brief(reaction)} is a formula; put its value in its place")
    if not is_number(text):
        raise FormatError(f"{what} of reaction {brief(reaction)} is {brief(text)}, not a number")
    return float(text)


def _coefficients(reaction: Element, species: dict[str, str], computed: set[str]) -> dict[Hashable, float]:
    """What the reaction makes of each species, less what it uses. A modifier is neither made nor used."""
    net: dict[Hashable, float] = {}
    sides = {-1: reaction.findall("listOfReactants/*"), 1: reaction.findall("listOfProducts/*")}
    on_both = set(map(_species, sides[-1])) & set(map(_species, sides[1]))
    for sign, references in sides.items():
        for reference in references:
            key = _species(reference)
            if key not in species:
                raise FormatError(f"reaction {brief(_id(reaction))} has the unknown species {brief(key)}")
            text = _attribute(reference, "stoichiometry") or "1"
            if reference.find("stoichiometryMath") is not None or _attribute(reference, "id") in computed:
                text = _FORMULA if key in on_both else "1"  # On one side, only the sign matters.
            amount = sign * _number(text, "a stoichiometry", _id(reaction))
            amount /= (
                _number(_attribute(reference, "denominator") or "1", "a denominator", _id(reaction)) or 1
            )
            net[species[key]] = net.get(species[key], 0) + amount
    return net


def _species(reference: Element) -> str:
    return _attribute(reference, "species") or _attribute(reference, "specie")


def _listed_bounds(model: Element) -> defaultdict[str, dict[str, str]]:
    """By reaction, the bounds of version 1 of the FBC package."""
    bounds: defaultdict[str, dict[str, str]] = defaultdict(dict)
    for bound in model.iterfind("listOfFluxBounds/fluxBound"):
        operation = _attribute(bound, "operation")
        for end, starts in (("lower", ("greater", "equal")), ("upper", ("less", "equal"))):
            if operation.startswith(starts):
                bounds[_attribute(bound, "reaction")][end] = _attribute(bound, "value")
    return bounds


def _bounds(reaction: Element, parameters: dict[str, str], listed: dict[str, str]) -> tuple[float, float]:
    """The bounds from either version of FBC or from the kinetic law. Without them, `reversible` decides."""
    reversible = _attribute(reaction, "reversible").lower() or "true"
    if reversible not in ("true", "1", "false", "0"):
        raise FormatError(f"'reversible' of reaction {brief(_id(reaction))} is {brief(reversible)}")
    found = {"lower": -math.inf if reversible in ("true", "1") else 0.0, "upper": math.inf}
    local = _values(reaction.findall("kineticLaw/*/*"))
    for end in found:
        text = listed.get(end, local.get(f"{end.upper()}_BOUND"))
        if key := _attribute(reaction, f"{end}FluxBound"):
            text = parameters.get(key) or key
        if text is not None:
            found[end] = _number(text, f"the {end} bound", _id(reaction))
    return found["lower"], found["upper"]
