"""The units and the alignments of a LandXML file. Its surfaces and all else are passed over."""

import math
import re
from dataclasses import dataclass
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError, SubElement

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import XMLParser

from calcreport.engine.errors import ProjectError
from calcreport.project.fields import tidy
from calcreport.project.tables.account import quoted
from calcreport.project.tables.files import largest

_MOST_ELEMENTS, _DEEPEST, _LARGEST_NUMBER = 50_000, 100, 1e10
#: The elements that are read, by their parents.
_CHILDREN = {
    "": ("LandXML",),
    "LandXML": ("Units", "Alignments"),
    "Units": ("Metric", "Imperial"),
    "Alignments": ("Alignment",),
    "Alignment": ("StaEquation", "Profile"),
    "Profile": ("ProfAlign", "ProfSurf"),
    "ProfSurf": ("PntList2D",),
}
_EXPORT_LESS = "Export only the alignment and its profiles, without the surfaces"


@dataclass(frozen=True)
class Node:
    """An element, and the words that lead a user to it."""

    element: Element
    place: str

    @property
    def kind(self) -> str:
        return self.element.tag

    @property
    def name(self) -> str:
        return tidy("".join(filter(str.isprintable, self.element.get("name", ""))))

    def children(self, path: str) -> list["Node"]:
        nodes = [Node(element, "") for element in self.element.iterfind(path)]
        return [
            Node(one.element, f"{self.place}, {one.kind} {quoted(one.name) if one.name else f'(element {at})'}")
            for at, one in enumerate(nodes, 1)
        ]

    def fault(self, message: str) -> ProjectError:
        return ProjectError(f"{self.place}: {message}.")

    def numbers(self) -> list[float]:
        return [self._number(word) for word in (self.element.text or "").split()]

    def attribute(self, key: str) -> float | None:
        return self._number(text) if (text := self.element.get(key, "").strip()) else None

    def needed(self, key: str) -> float:
        if (number := self.attribute(key)) is None:
            raise self.fault(f"it has no `{key}`. Export the file again")
        return number

    def _number(self, text: str) -> float:
        try:
            number = float(text)
        except ValueError:
            number = math.nan
        if not abs(number) < _LARGEST_NUMBER:
            raise self.fault(f"{quoted(text)} is not a usable number. Export the file again, with decimal points")
        return number


def read_document(path: Path, content: bytes) -> Node:
    if len(content) > (limit := largest(path.name)):
        raise ProjectError(f"{path}: the file is larger than the limit of {limit // 10**6} MB. {_EXPORT_LESS}.")
    builder = _Builder(path)
    parser = XMLParser(target=builder, forbid_dtd=True)
    try:
        parser.feed(_text(content))
        parser.close()
    except DefusedXmlException:
        raise ProjectError(
            f"{path}: it has a DOCTYPE, which LandXML does not use and which is not read. Export the file again."
        ) from None
    except (ParseError, UnicodeError) as error:
        raise ProjectError(
            f"{path}: this is an XML file that is damaged or cut short ({error}). It is not whole as LandXML, and "
            "cannot be read as a table. Export it again."
        ) from None
    if not len(builder.top):
        raise ProjectError(f"{path}: this is an XML file, but not LandXML. Export the alignment as LandXML.")
    return Node(builder.top[0], str(path))


def _text(content: bytes) -> str:
    """The bytes are trusted before the declaration, which often names an encoding that the file does not have."""
    if b"\0" in content[:4]:
        is_big = content.startswith((b"\xfe\xff", b"\0"))
        text = content.decode("utf-16-be" if is_big else "utf-16-le")
    else:
        try:
            text = content.decode()
        except UnicodeDecodeError:
            text = content.decode("cp1252", "replace")
    return re.sub(r"^[\ufeff\s]*(<\?xml[^>]*>)?", "", text, count=1)


class _Builder:
    """Keeps only what is read, under names that have no namespace."""

    def __init__(self, path: Path) -> None:
        self.top, self._path, self._count = Element(""), path, 0
        self._open: list[Element | None] = [self.top]
        self._texts: list[list[str]] = [[]]

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        parent, kind, element = self._open[-1], tag.rpartition("}")[2], None
        # Anything in a design profile but a Feature may change its levels, so it is kept, to be read or refused.
        if parent is not None and (
            kind != "Feature" if parent.tag == "ProfAlign" else kind in _CHILDREN.get(parent.tag, ())
        ):
            element, self._count = SubElement(parent, kind, attributes), self._count + 1
        if self._count > _MOST_ELEMENTS or len(self._open) > _DEEPEST:
            raise ProjectError(
                f"{self._path}, {kind[:40]}: the file passes the limit of {_MOST_ELEMENTS:,} elements in its "
                f"alignments, or of {_DEEPEST} within one another. {_EXPORT_LESS}."
            )
        self._open.append(element)
        self._texts.append([])

    def data(self, text: str) -> None:
        if self._open[-1] is not None:
            self._texts[-1].append(text)

    def end(self, tag: str) -> None:
        element, texts = self._open.pop(), self._texts.pop()
        if element is not None:
            element.text = "".join(texts)

    def close(self) -> None:
        """The parser asks for this."""
