"""The design basis of a whole wall, said once: the governing section's inputs, and every product."""

from collections.abc import Iterable, Mapping, Sequence

from calcreport.engine.expression import Value
from calcreport.engine.references import DESIGNER
from calcreport.engine.roles import has_role
from calcreport.engine.sheet import Sheet
from calcreport.engine.tables import Cell, Column, Symbol
from calcreport.record.types import Section, SolvedValue, ValueEntry
from calcreport.record.walking import all_blocks
from calcreport.report.content.symbols import unit_text
from calcreport.structures.reinforced_soil import roles
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.schema.products import AnyProduct

#: By the name of a product and the label of one of its inputs.
Properties = dict[tuple[str, str], SolvedValue]

#: A section's own sizes.
OF_THE_SECTION = ("wall.H_f", "wall.L", "wall.D_m")
_NOT_OF_THE_BASIS = ("layer.", "secondary.", "global.", "product.", "tiers.other_case.", "batter.", "remedy.", "steps.")
_OF_THE_FACING = ("omega", "h_u", "W_u", "gamma_u", "a_u", "lambda_u", "W_c", "t_p", "L_r")
_OF_THE_GROUND = ("stratum", "strata", "ground", "water", "front", "service", "rules", "external")
_TITLES = ("Soils and ground", "Facing", "Loads and earthquake", "Neighbouring walls")
_ACROSS = 5


def inputs_of(values: Mapping[str, ValueEntry]) -> dict[str, SolvedValue]:
    """Those of a section that may be the same along the wall, and its own sizes."""
    return {
        id: value
        for id, value in values.items()
        if "value" in value and value["kind"] == "input" and not id.startswith(_NOT_OF_THE_BASIS)
    }


def properties_of(section: Section) -> Properties:
    """The inputs of its products. Their tables have a column under the name of each."""
    tables = [one for one in all_blocks(section["outline"]) if one["kind"] == "table"]
    names = {
        cell["id"]: column["title"]
        for table in tables
        if has_role(table, roles.PRODUCT_PROPERTIES)
        for row in table["rows"]
        for column, cell in zip(table["columns"], row, strict=True)
        if "id" in cell
    }
    return {(names[id], value["label"]): value for id, value in section["values"].items() if id in names}


def write_basis(
    chapter: Sheet, governing: str, inputs: Mapping[str, SolvedValue], properties: Properties, project: schema.Project
) -> None:
    """`properties` are the recorded inputs of every product that is used."""
    groups: dict[str, list[str]] = {title: [] for title in _TITLES}
    for id in (id for id in inputs if id not in OF_THE_SECTION):
        groups[_title_of(id)].append(id)
    for title, ids in groups.items():
        part = chapter.part(title if ids or title == _TITLES[2] else "", "basis")
        if title == _TITLES[0]:
            part.text(
                f"These are the values of {governing}. Each other section lists those in which it differs. The margin "
                f'gives the source that the designer stated; "{DESIGNER}" means that none was.'
            )
        if title == _TITLES[2]:
            part.text(_actions(project))
        for id in ids:
            _copy(part, id, inputs[id], listed=True)
    _products(chapter.part("Products", "basis"), properties, project.products)


def _actions(project: schema.Project) -> str:
    factors = f"The factors are those of {project.basis.rules.title}, and stand in the governing section."
    if not project.seismic:
        return f"{factors} No earthquake is given."
    zone = (
        f"The site is in seismic zone {project.zone}" if project.zone else "An acceleration is given for the earthquake"
    )
    return f"{factors} {zone} (source: {project.seismic.source or 'none is stated'})."


def _title_of(id: str) -> str:
    first, _, rest = id.partition(".")
    if first in _OF_THE_GROUND or (first == "wall" and (rest[-2:] in ("_1", "_2", "_3") or rest in ("C_u", "BCR"))):
        return _TITLES[0]
    return _TITLES[1] if rest in _OF_THE_FACING else _TITLES[3] if first in ("tiers", "back_to_back") else _TITLES[2]


def _copy(part: Sheet, id: str, entry: SolvedValue, listed: bool) -> Value:
    value = part.input(id, entry["label"], entry["value"], symbol=entry["symbol"], unit=entry["unit"], listed=listed)
    part.set_source(value, entry["clause"] or DESIGNER)
    return value


def _products(part: Sheet, properties: Properties, products: Mapping[str, AnyProduct]) -> None:
    own: dict[str, dict[tuple[str, str, str], Value]] = {}
    for at, ((name, label), entry) in enumerate(properties.items(), 1):
        what = label.removeprefix(f"{name}: ")
        row = what[0].upper() + what[1:], entry["symbol"].rstrip("0123456789"), entry["unit"]
        own.setdefault(name, {})[row] = _copy(part, f"product.{at}", entry, listed=False)
    used = [name for name in products if name in own]
    for some in _batches(used):
        rows: list[list[Cell]] = [["Type", "", "", *(products[name].type for name in some)]]
        for key in dict.fromkeys(key for name in some for key in own[name]):
            rows.append([key[0], Symbol(key[1]), unit_text(key[2]), *(own[name].get(key, "–") for name in some)])
        columns = [Column("Property", width=3.4), Column("Symbol", width=0.9), Column("Unit", width=0.7)]
        part.table(
            "Products",
            [*columns, *(Column(name, width=1.2, shows_unit=False) for name in some)],
            rows,
            role=roles.PRODUCTS,
        )
    for source in dict.fromkeys(products[name].source for name in used):
        named = ", ".join(name for name in used if products[name].source == source)
        part.text(f"Source for {named}: {source or 'none is stated'}")


def _batches(names: Sequence[str]) -> Iterable[Sequence[str]]:
    return (names[at : at + _ACROSS] for at in range(0, len(names), _ACROSS))
