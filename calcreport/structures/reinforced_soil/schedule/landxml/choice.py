"""Which alignment and profiles of a file are meant, and in what unit."""

import re
from collections.abc import Sequence

from calcreport.engine.errors import ProjectError
from calcreport.project.fields import fold
from calcreport.project.tables.account import Account, quoted
from calcreport.structures.reinforced_soil.schedule.keys import Schedule
from calcreport.structures.reinforced_soil.schedule.landxml.document import Node

_UNITS = {
    "meter": (1.0, "metres"),
    "millimeter": (0.001, "millimetres"),
    "foot": (0.3048, "feet"),
    "ussurveyfoot": (1200 / 3937, "US survey feet"),
}
_TYPED_UNITS = {"m": "meter", "mm": "millimeter", "ft": "foot"}
_SIDES = dict.fromkeys(("left", "lhs", "lt", "l"), "left") | dict.fromkeys(("right", "rhs", "rt", "r"), "right")
_MOST_NAMES = 30


def unit_of(document: Node, schedule: Schedule, account: Account) -> tuple[float, str]:
    """Of stations and levels: its size in metres, and its name."""
    systems, typed = document.children("Units/*"), _TYPED_UNITS.get(schedule.length_unit or "", "")
    stated = systems[0].element.get("linearUnit", "") if systems else ""
    if not (stated or typed):
        raise document.fault('it has no Units. Give length_unit = "m" or "ft" under [schedule]')
    if (unit := (stated or typed).lower()) not in _UNITS:
        raise systems[0].fault(f"the linearUnit {quoted(stated)} is not read. Export the file in metres or feet")
    if typed not in unit:
        raise systems[0].fault(f"the file is in {_UNITS[unit][1]}. Remove `length_unit` from [schedule]")
    other = systems[0].element.get("elevationUnit", "") if systems else ""
    if other and other.lower().replace("feet", "foot") not in unit:
        account.warnings.append(
            f"The levels are read in {_UNITS[unit][1]}, though the file's elevationUnit is {quoted(other)}. Check them."
        )
    return _UNITS[unit]


def alignment_of(document: Node, schedule: Schedule) -> Node:
    every = document.children("Alignments/Alignment")
    if not (profiled := [one for one in every if one.children("Profile/*")]):
        raise document.fault("it has no Alignment with a Profile. Export the alignment with its profiles")
    named = _named(every, schedule.alignment) if schedule.alignment else profiled
    if len(named) != 1:
        raise _ask(document, "alignment", schedule.alignment, named or profiled, bool(named))
    return named[0]


def profile_for(alignment: Node, schedule: Schedule, kind: str, side: str, account: Account) -> list[Node]:
    """`kind` is "design" or "ground". Some programs write one ground profile as several elements of one name."""
    every = alignment.children("Profile/*")
    usual = [one for one in every if one.kind == ("ProfAlign" if kind == "design" else "ProfSurf")]
    key = next((key for key in (f"{side}_{kind}_profile", f"{kind}_profile") if getattr(schedule, key)), "")
    if key:
        found = _named(usual, getattr(schedule, key)) or _named(every, getattr(schedule, key))
    elif kind == "design":
        found = usual
    else:
        found = _on_its_side([one for one in usual if one.element.get("state") != "proposed"], side)
        for one in found[:1]:
            if _side_in(one.name)[0] not in ("", side):
                account.warnings.append(
                    f"The only ground profile, {quoted(one.name)}, is used on the {side} too. For a wall on one side, "
                    "give `side` under [schedule]."
                )
    if len(found) == 1 or (found and all((one.kind, one.name) == ("ProfSurf", found[0].name) for one in found)):
        return found
    if not (found or key) and len(every) < 2:
        raise alignment.fault(
            f"it has no {kind} profile ({'ProfAlign' if kind == 'design' else 'ProfSurf'}). Export the alignment with "
            "both the design profile and the profile of the existing ground"
        )
    raise _ask(alignment, key or f"{kind}_profile", getattr(schedule, key, ""), found or every, bool(found))


def _named(nodes: Sequence[Node], name: str) -> list[Node]:
    return [one for one in nodes if one.name == name] or [one for one in nodes if fold(one.name) == fold(name)]


def _on_its_side(grounds: list[Node], side: str) -> list[Node]:
    """Left and right are plain only where the two names differ in nothing else, and no others name a side."""
    sided = sorted({own for one in grounds if (own := _side_in(one.name))[0]})
    if [own[0] for own in sided] == ["left", "right"] and sided[0][1] == sided[1][1]:
        return [one for one in grounds if _side_in(one.name)[0] == side]
    return grounds


def _side_in(name: str) -> tuple[str, str]:
    """The side that a name gives, and its other words. "R.L." is a reduced level."""
    words = re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-zG])(?=Left|Right|[LR]HS)", " ", name).lower().replace(".", ""))
    sides = {_SIDES[word] for word in words if word in _SIDES}
    return sides.pop() if len(sides) == 1 else "", " ".join(word for word in words if word not in _SIDES)


def _ask(parent: Node, key: str, typed: str, nodes: Sequence[Node], are_rivals: bool) -> ProjectError:
    what, names = key.replace("_", " "), list(dict.fromkeys(f'"{one.name[:200]}"' for one in nodes))
    listed = ", ".join(names[:_MOST_NAMES]) + (" and more" if names[_MOST_NAMES:] else "")
    if are_rivals and len(names) == 1:
        return parent.fault(f"more than one {what} is named {listed}. Rename one, and export the file again")
    if not nodes:
        return parent.fault("it has no profiles. Name another `alignment` under [schedule]")
    if typed:
        return parent.fault(f"there is no {quoted(typed)} for `{key}` of [schedule]. Use one of {listed}")
    doubt = f"each of {listed} could be the {what}" if are_rivals else f"none of {listed} is plainly the {what}"
    sides = f", or give `left_{key}` and `right_{key}`" if key != "alignment" else ""
    return parent.fault(f"{doubt}. Say which under [schedule], as in {key} = {names[0]}{sides}")
