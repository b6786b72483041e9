"""A value that the user typed is cited to the source that they gave for it, and never to a standard."""

from collections.abc import Iterator, Mapping

from pydantic import BaseModel

from calcreport.codes import irc_sp102 as irc
from calcreport.engine.quantities import Quantity
from calcreport.engine.references import DESIGNER, Clause
from calcreport.engine.sheet import Sheet
from calcreport.structures.reinforced_soil.schema import project as schema


def cite_sources(sheet: Sheet, project: schema.Project, *sections: BaseModel) -> None:
    """`sections` are those that are worked, where they are not among the project's own."""
    sources = dict(_sources([project, *sections], ""))
    for value in sheet.values.values():
        if value._origin.kind != "input":
            continue
        # What is only added up from typed values, such as the height of two tiers, is the designer's too.
        is_exampled = value.clause is not None and value.clause.place == irc.A5.place
        if id(value._origin.given) in sources or is_exampled:
            sheet.set_source(value, sources.get(id(value._origin.given)) or DESIGNER)


def _sources(tree: object, source: str) -> Iterator[tuple[int, str]]:
    """Each typed quantity's identity, with the source of the nearest table that gives one."""
    if isinstance(tree, Quantity):
        yield id(tree), source
    elif isinstance(tree, list | dict):
        for branch in tree.values() if isinstance(tree, dict) else tree:
            yield from _sources(branch, source)
    elif isinstance(tree, BaseModel):
        source = getattr(tree, "source", "") if "source" in tree.model_fields_set else source
        for key in tree.model_fields_set & type(tree).model_fields.keys():
            yield from _sources(getattr(tree, key), source)


def cite_the_basis(sheet: Sheet, citations: Mapping[Clause, Clause]) -> None:
    """A formula that a basis shares with the guideline is cited to that basis."""
    for value in sheet.values.values() if citations else ():
        if value._origin.kind == "step" and value.clause:
            value.clause = citations.get(value.clause, value.clause)
