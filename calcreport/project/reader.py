"""From a file on disk to a checked project."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError

from calcreport.engine.errors import CalcReportError, ProjectError
from calcreport.engine.logo import LARGEST_LOGO, logo_uri
from calcreport.kinds import registry
from calcreport.kinds.family import Family, Job, Structures
from calcreport.project.common import CommonTables
from calcreport.project.faults import Fault, Located, SchemaFaults, locate
from calcreport.project.reading import Fetch, Purpose, Reading
from calcreport.project.tables.account import Account
from calcreport.project.text import LARGEST_FILE, decode_text, read_bytes
from calcreport.project.toml import KeyLines, parse

FORMAT = 1

_Share = TypeVar("_Share", bound=Structures)


@dataclass(frozen=True)
class Source:
    """A checked project, with what it was read from. `files` holds the project's, schedule's and logo's bytes."""

    path: Path
    text: str
    #: One for each family, in the order of the file.
    shares: list[Structures]
    files: dict[str, tuple[str, bytes]]
    account: Account

    @property
    def common(self) -> CommonTables:
        return self.shares[0].common

    def jobs(self) -> list[Job]:
        return [job for share in self.shares for job in share.jobs()]

    def share(self, of: type[_Share]) -> _Share | None:
        return next((share for share in self.shares if isinstance(share, of)), None)


class ProjectFaults(ProjectError):
    """Keeps each fault apart, for a form to show at its field."""

    def __init__(self, faults: list[Located], account: Account) -> None:
        super().__init__("\n".join(map(str, faults)))
        self.faults, self.account = faults, account

    def __reduce__(self) -> tuple[object, ...]:
        """So that it can come back from another process."""
        return type(self), (self.faults, self.account)


def from_disk(role: str, path: Path, limit: int) -> bytes:
    return read_bytes(path, limit)


def read_project(
    path: Path,
    purpose: Purpose = "calculate",
    content: bytes | None = None,
    fetch: Fetch = from_disk,
    without: Collection[str] = (),
) -> Source:
    """Raises ProjectFaults with every fault in the file. The kinds of structure in `without` are passed over."""
    files = {"project": (path.name, read_bytes(path, LARGEST_FILE) if content is None else content)}
    text = decode_text(files["project"][1], path)
    typed = {key: value for key, value in parse(text, path).items() if key not in without}
    _check_format(typed, text, path)
    reading = Reading(path, purpose, fetch, files)
    shares = _read_structures(typed, reading)
    office = typed.get("office")
    if isinstance(office, dict) and str(office.get("logo", "")).strip():
        try:
            logo_uri(reading.beside("logo", office["logo"], LARGEST_LOGO))
        except CalcReportError as error:
            reading.faults.append((("office", "logo"), str(error)))
    if reading.faults:
        raise ProjectFaults(locate(reading.faults, text, path), reading.account)
    return Source(path, text, shares, files, reading.account)


def _read_structures(typed: dict[str, Any], reading: Reading) -> list[Structures]:
    registry.warn_of_ignored_kinds()
    owners, broken = dict[str, Family](), set[str]()
    for key in typed:
        try:
            if family := registry.family_of_table(key):
                owners[key] = family
        except registry.KindError as error:
            reading.faults.append(((key,), str(error)))
            broken.add(key)
    families = _with_structures(owners, reading)
    shared = [table for family in registry.own_families() for table in family.tables]
    reading.top_keys = list(dict.fromkeys([*registry.COMMON_KEYS, *shared, *registry.kind_keys()]))
    reading.is_of_one_family = len(families) == 1
    # A key that nobody owns is shown to each family, which reports it as unknown.
    rest = {key: value for key, value in typed.items() if key not in owners and key not in broken}
    if not families:
        _refuse_an_empty_project(rest, reading)
    read = [
        family.read(rest | {key: typed[key] for key in owners if owners[key] is family}, reading) for family in families
    ]
    shares = [share for share in read if share]
    if not reading.faults:
        reading.faults += _repeated_names(shares)
    return shares


def _with_structures(owners: dict[str, Family], reading: Reading) -> list[Family]:
    """The families to read. Where none has a structure, each is read all the same, to find the rest of its faults."""
    families = list(dict.fromkeys(family for key, family in owners.items() if key in family.sources))
    for key, family in owners.items():
        if families and family not in families:
            users = " or ".join(f"[[{kind}]]" for kind in family.tables if kind in registry.kind_keys())
            reading.faults.append(((key,), f"this table serves only {users}, and the project has none. Remove it"))
    return families or list(dict.fromkeys(owners.values()))


def _refuse_an_empty_project(typed: dict[str, Any], reading: Reading) -> None:
    try:
        CommonTables.model_validate(typed)
    except ValidationError as error:
        reading.faults += SchemaFaults(typed, CommonTables, reading.top_keys).of(error.errors())
    if not reading.faults:
        *first, last = (f"[[{key}]]" for key in registry.kind_keys())
        reading.faults.append(
            ((registry.kind_keys()[0],), f"there is nothing to work. Add {', '.join(first)} or {last}")
        )


def _repeated_names(shares: list[Structures]) -> Iterator[Fault]:
    taken = set[str]()
    for name, path in (named for share in shares for named in share.names()):
        if name in taken:
            yield path, f'another section is already named "{name}". Give each its own name'
        taken.add(name)


def _check_format(typed: dict[str, Any], text: str, path: Path) -> None:
    given = typed.get("format")
    if given is None:
        raise ProjectError(
            f"{path}:1: format: this is missing. Start the file with the line format = {FORMAT}; "
            "`calcreport init --out wall.toml` writes a starter."
        )
    if str(given).strip() not in (f"{FORMAT}", f"{FORMAT}.0"):
        raise ProjectError(
            f"{path}:{KeyLines(text).line(('format',))}: format: this release reads format {FORMAT}, not "
            f"{str(given)[:20]}. Write format = {FORMAT}, or upgrade calcreport if a later one wrote the file."
        )
