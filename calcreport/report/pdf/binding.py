"""Parts and frames bound into one PDF/A-3b, with its links, its bookmarks and the files that it carries."""

import io
import re
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from pathlib import PurePath
from typing import IO, Any, NamedTuple

from pypdf import PdfReader
from pypdf.generic import ArrayObject, IndirectObject

from calcreport.report.attachments.bundle import ROLES, Box, Boxes, Deflated, Embed, relationship
from calcreport.report.pdf.objects import Output, name, stream
from calcreport.report.pdf.signature_fields import empty_fields
from calcreport.report.pdf.typst_source import Bookmark

_PRINTED = 4
_MEDIA = {".json": "application/json", ".csv": "text/csv", ".png": "image/png", ".jpg": "image/jpeg"}


class _Mark(NamedTuple):
    """A link that style.typ left for us: "at" an anchor, or leading "to" one."""

    kind: str
    anchor: str
    box: Box


class _Sheet(NamedTuple):
    page: IndirectObject
    number: IndirectObject


class Binder:
    """Give it the later parts in order, then the first, then the frames. Each is written at once, and not kept."""

    def __init__(self, file: IO[bytes], signature_boxes: Boxes | None = None) -> None:
        """Sheets that come with their `signature_boxes` have frames of their own, and are given none."""
        self._has_frames = signature_boxes is None
        self._output = output = Output(file)
        self._tree, self._catalogue = output.reserve(), dict[str, Any]()
        self._around = [output.put(stream(text)) for text in (b"q\n", b"\nQ /Frame Do /Number Do\n")]
        self.sheets: list[_Sheet] = []
        #: Of each anchor in the later parts, counted from the first of them.
        self.later: dict[str, int] = {}
        self._places: dict[str, list[Any]] = {}
        self._leads: list[tuple[IndirectObject, _Mark]] = []
        self._signature_boxes = signature_boxes or {}
        self._widgets = [output.reserve() for _ in ROLES]
        self._frame = output.reserve() if self._has_frames else None
        self._numbered = 0

    def add_part(self, content: bytes, is_first: bool = False) -> None:
        reader: Any = PdfReader(io.BytesIO(content))
        output, taken, sheets = self._output, dict[int, IndirectObject](), []
        for page in reader.pages:
            sheets.append(sheet := _Sheet(output.reserve(), output.reserve()))
            links = list(self._widgets) if is_first and not sheets[1:] else []
            for mark in _marks(page):
                if mark.kind == "to":
                    links.append(link := output.reserve())
                    self._leads.append((link, mark))
                    continue
                self._places[mark.anchor] = [sheet.page, name("XYZ"), 0, mark.box[3], None]
                if not is_first:
                    self.later[mark.anchor] = len(self.sheets) + len(sheets)
            resources = {key: output.taken(_direct(table), taken) for key, table in page["/Resources"].items()}
            contents = [output.taken(page.raw_get("/Contents"), taken)]
            if self._has_frames:
                overlays = {"/Frame": self._frame, "/Number": sheet.number}
                resources["/XObject"] = dict(resources.get("/XObject", {}).items()) | overlays
                contents = [self._around[0], *contents, self._around[1]]
            else:
                output.put(None, sheet.number)
            whole = {"/Type": name("Page"), "/Parent": self._tree, "/MediaBox": page["/MediaBox"]}
            whole |= {"/Resources": resources, "/Contents": contents}
            whole |= {"/Group": output.taken(page.raw_get("/Group"), taken)} if "/Group" in page else {}
            output.put(whole | ({"/Annots": links} if links else {}), sheet.page)
        self.sheets = sheets + self.sheets if is_first else self.sheets + sheets
        if is_first:
            self._describe(reader, taken)

    def add_frames(self, content: bytes) -> None:
        """The first page of all is the frame of every sheet. Each of the others has one sheet's number."""
        pages, taken = iter(PdfReader(io.BytesIO(content)).pages), dict[int, IndirectObject]()
        if not self._numbered:
            frame = next(pages)
            self._signature_boxes = {mark.anchor.removeprefix("sign-"): mark.box for mark in _marks(frame)}
            self._output.put(self._as_form(frame, taken), self._frame)
        for page in pages:
            self._output.put(self._as_form(page, taken), self.sheets[self._numbered].number)
            self._numbered += 1

    def close(self, bookmarks: Sequence[Bookmark], embed: Embed, when: datetime) -> None:
        output, pages = self._output, [sheet.page for sheet in self.sheets]
        output.put({"/Type": name("Pages"), "/Kids": pages, "/Count": len(pages)}, self._tree)
        for place, mark in self._leads:
            link = {"/Type": name("Annot"), "/Subtype": name("Link"), "/Rect": mark.box, "/Border": (0, 0, 0)}
            output.put({**link, "/F": _PRINTED, "/Dest": self._places[mark.anchor]}, place)
        outlines = output.reserve()
        output.put({"/Type": name("Outlines"), **self._branches(bookmarks, outlines)}, outlines)
        boxes = {role: self._signature_boxes[role] for role in ROLES}
        self._add_fields(boxes)
        files = self._attached(embed(boxes), when)
        names = [part for file, reference in files.items() for part in (file.encode(), reference)]
        self._catalogue |= {"/Type": name("Catalog"), "/Pages": self._tree, "/Outlines": outlines}
        self._catalogue |= {"/Names": {"/EmbeddedFiles": output.put({"/Names": names})}, "/AF": list(files.values())}
        output.close(self._catalogue, self._information)

    def _as_form(self, page: Any, taken: dict[int, IndirectObject]) -> Any:
        form = self._output.taken(page["/Contents"], taken)
        form.update({name("Type"): name("XObject"), name("Subtype"): name("Form"), name("BBox"): page["/MediaBox"]})
        form[name("Resources")] = self._output.taken(page.raw_get("/Resources"), taken)
        return form

    def _add_fields(self, boxes: Boxes) -> None:
        def spelled(entries: dict[str, Any]) -> dict[str, Any]:
            return {f"/{key}": name(one.decode()) if isinstance(one, bytes) else one for key, one in entries.items()}

        output = self._output
        for place, field in zip(self._widgets, empty_fields(boxes), strict=True):
            looks = {"/P": self.sheets[0].page, "/AP": {"/N": output.put(stream(b"", spelled(field.appearance)))}}
            output.put(spelled(field.widget) | looks, place)
        self._catalogue["/AcroForm"] = output.put({"/Fields": self._widgets, "/SigFlags": 1})

    def _describe(self, first: Any, taken: dict[int, IndirectObject]) -> None:
        """The first part's title, dates, colours and conformance hold for the whole; its count of sheets does not."""
        output, catalogue = self._output, first.root_object
        self._information = output.taken(first.trailer.raw_get("/Info"), taken)
        for key in (key for key in ("/OutputIntents", "/Lang", "/ViewerPreferences") if key in catalogue):
            self._catalogue[key] = output.taken(catalogue.raw_get(key), taken)
        xmp = re.sub(rb"(?<=<xmpTPg:NPages>)\d+", b"%d" % len(self.sheets), catalogue["/Metadata"].get_data())
        self._catalogue["/Metadata"] = output.put(stream(xmp, {"/Type": name("Metadata"), "/Subtype": name("XML")}))

    def _branches(self, bookmarks: Sequence[Bookmark], parent: IndirectObject) -> dict[str, Any]:
        """Writes the bookmarks under a parent, and gives the entries by which the parent holds them."""
        branches: list[list[Bookmark]] = []
        for bookmark in bookmarks:
            if branches and bookmark.level > branches[-1][0].level:
                branches[-1].append(bookmark)
            else:
                branches.append([bookmark])
        places = [self._output.reserve() for _ in branches]
        for at, (head, *below) in enumerate(branches):
            item = {"/Title": head.title, "/Parent": parent, "/Dest": self._places[head.anchor]}
            item |= {key: places[to] for key, to in (("/Prev", at - 1), ("/Next", at + 1)) if 0 <= to < len(places)}
            self._output.put(item | self._branches(below, places[at]), places[at])
        return {"/First": places[0], "/Last": places[-1], "/Count": len(bookmarks)} if places else {}

    def _attached(self, files: Mapping[str, Deflated], when: datetime) -> dict[str, IndirectObject]:
        references = {}
        for title, file in files.items():
            media = _MEDIA.get(PurePath(title).suffix.lower(), "application/octet-stream")
            facts = {"/Size": file.size, "/ModDate": f"D:{when:%Y%m%d%H%M%S}Z"}
            about = {"/Type": name("EmbeddedFile"), "/Subtype": name(media), "/Params": facts}
            content = self._output.put(stream(file.data, about, is_deflated=True))
            specification = {"/Type": name("Filespec"), "/F": title, "/UF": title, "/EF": {"/F": content}}
            references[title] = self._output.put({**specification, "/AFRelationship": name(relationship(title))})
        return references


def _direct(table: Any) -> Any:
    return table.get_object()


def _marks(page: Any) -> Iterator[_Mark]:
    for link in map(_direct, _direct(page.get("/Annots", ArrayObject()))):
        kind, _, anchor = link["/A"]["/URI"].partition(":")
        left, bottom, right, top = (round(float(edge), 2) for edge in link["/Rect"])
        yield _Mark(kind, anchor, (left, bottom, right, top))
