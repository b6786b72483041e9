"""The kinds of structure that a record names, beside those that are installed now."""

from dataclasses import dataclass

from calcreport.kinds import registry
from calcreport.record.types import Record
from calcreport.report.attachments.bundle import printable


@dataclass(frozen=True)
class KindStatus:
    """`fault` says why it cannot be calculated again here, if it cannot."""

    key: str
    title: str
    package: str
    built_with: str
    verified_with: str = ""
    fault: str = ""


def kinds_of(record: Record) -> list[KindStatus]:
    """A record only names its kinds. The code that is loaded is always that of an installed package."""
    statuses = []
    for used in record.get("kinds", []):
        key, title, package, version = (
            printable(text[:80]) for text in (used["key"], used["title"], used["package"], used["version"])
        )
        try:
            statuses.append(KindStatus(key, title, package, version, registry.installed(used["key"]).version))
        except registry.KindError as error:
            fault = (
                f'Its sections of the kind "{title}", [[{key}]], were not calculated again. They were built with the '
                f"package {package} {version}. {printable(str(error))}"
            )
            statuses.append(KindStatus(key, title, package, version, fault=fault))
    return statuses
