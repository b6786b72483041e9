"""The kinds of structure that are installed. One is loaded only when it is needed, so a broken one stops no other."""

import warnings
from dataclasses import dataclass
from functools import cache
from importlib.metadata import EntryPoint, entry_points

from calcreport.engine.errors import CalcReportError, CalcReportWarning
from calcreport.kinds.family import Family
from calcreport.kinds.structure import FamilyKind, StructureKind

GROUP = "calcreport.kinds"
#: The keys at the top of every project file.
COMMON_KEYS = ("format", "project", "office", "unconfirmed")
_OURS = "calcreport"


class KindError(CalcReportError):
    """A kind of structure is not installed, or cannot be used."""


@dataclass(frozen=True)
class Installed:
    kind: StructureKind | FamilyKind
    package: str
    version: str

    @property
    def family(self) -> Family:
        return self.kind._family


@cache
def _offers() -> dict[str, list[EntryPoint]]:
    offers: dict[str, list[EntryPoint]] = {}
    for point in sorted(entry_points(group=GROUP), key=lambda point: (_package(point) != _OURS, _package(point))):
        offers.setdefault(point.name, []).append(point)
    return offers


def _package(point: EntryPoint) -> str:
    return point.dist.name if point.dist else "an unnamed package"


def own_keys() -> list[str]:
    """Of the kinds that come with calcreport."""
    return [key for key, points in _offers().items() if _package(points[0]) == _OURS]


def own_families() -> list[Family]:
    if not own_keys():
        raise KindError("calcreport cannot find its own kinds of structure. Install it again with pip.")
    return list(dict.fromkeys(installed(key).family for key in own_keys()))


def _reserved() -> set[str]:
    return {*COMMON_KEYS, *(table for family in own_families() for table in family.tables)}


def kind_keys() -> list[str]:
    """Of every kind on offer, calcreport's own first. No other package's code is run to find them."""
    reserved = _reserved()
    own = [table for family in own_families() for table in family.tables if table in own_keys()]
    return [*own, *sorted(key for key in _offers() if key not in reserved)]


def warn_of_ignored_kinds() -> None:
    """A package cannot take a name that calcreport uses, since that would change the meaning of existing projects."""
    for key in sorted(_reserved() & _offers().keys()):
        for package in map(_package, _offers()[key]):
            if package != _OURS:
                warnings.warn(
                    f'The package {package} offers a kind of structure named "{key}", a name that calcreport itself '
                    "uses. That kind is ignored. Rename it, or uninstall the package.",
                    CalcReportWarning,
                    stacklevel=2,
                )


@cache
def installed(key: str) -> Installed:
    """Raises KindError with a sentence that names the kind, and says what to do."""
    points = _offers().get(key, [])
    if not points or (key not in own_keys() and key in _reserved()):
        raise KindError(f'The kind of structure "{key}" is not installed. Install the package that supplies it.')
    if points[1:] and key not in own_keys():
        packages = " and ".join(map(_package, points))
        raise KindError(f'The packages {packages} each offer a kind of structure named "{key}". Uninstall all but one.')
    point, package = points[0], _package(points[0])
    release = point.dist.version if point.dist else "0"
    fault = f'The kind of structure "{key}", of the package {package} {release}, cannot be loaded'
    advice = "Repair that package or install it again. Projects that do not use it are not affected."
    try:
        kind = point.load()
    except (Exception, SystemExit) as error:
        raise KindError(f"{fault} ({described(error)}). {advice}") from error
    if not isinstance(kind, StructureKind | FamilyKind):
        raise KindError(f"{fault}, since {point.value} is not a calcreport.StructureKind. {advice}")
    if kind.key != key:
        raise KindError(f'{fault}, since its own key is "{kind.key}". Give the entry point that same name.')
    return Installed(kind, package, kind.version or release)


def described(error: BaseException) -> str:
    """Another package's error, on one line."""
    message = " ".join(str(error).split())[:300].removesuffix(".")
    return message if isinstance(error, CalcReportError) else ": ".join(filter(None, [type(error).__name__, message]))


def family_of_table(table: str) -> Family | None:
    """The family that reads a key at the top of a project file."""
    own = next((family for family in own_families() if table in family.tables), None)
    return own or (installed(table).family if table in kind_keys() else None)
