"""Whether the pages look as they did when they were signed, apart from the boxes of later signatures."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import pypdfium2

from calcreport.archive.pages.viewing import MOST_PAGES, Picture, has_area, is_same_box, opened, upright
from calcreport.report.attachments.bundle import Box, Bundle

_DEEPEST_FIELD = 10


class _Mark(NamedTuple):
    """An annotation that was written after the first signature."""

    page: int
    box: Box
    #: The revisions that made it and that last wrote it.
    made: int
    written: int
    is_signature_field: bool
    #: The signature or timestamp that fills it.
    filled_by: Any


class Appearance:
    """Judged twice, by the annotations that were added and by pictures, since either alone can miss a change."""

    def __init__(self, bundle: Bundle, embedded: Sequence[Any]) -> None:
        self._bundle, self._embedded = bundle, embedded
        self._first = min(embedded, key=lambda one: one.signed_revision, default=None)

    def change_since(self, signature: Any) -> str:
        """Empty if there is none."""
        if _end_of(signature) >= len(self._bundle.content):
            return ""
        revision, boxes = signature.signed_revision, list[_Mark]()
        for mark in (mark for mark in self._marks if mark.written > revision):
            filler, sheet = mark.filled_by, f"sheet {mark.page + 1}"
            if not mark.is_signature_field:
                return f"a note or a mark was put on {sheet} afterwards"
            if not has_area(mark.box):
                continue
            if filler and filler.sig_object_type == "/DocTimeStamp":
                return f"a timestamp was drawn on {sheet} afterwards"
            if filler and filler.signed_revision > revision:
                boxes.append(mark)
            elif mark.made > revision:
                return f"a box that holds no later signature was put on {sheet} afterwards"
        try:
            return self._change_of_pictures(signature, boxes)
        except pypdfium2.PdfiumError:
            return "its pages cannot be drawn, to compare them with those that were signed"

    def is_drawn_elsewhere(self, signature: Any) -> bool:
        """Whether it shows outside the box that the report laid out for its role."""
        if "/Rect" not in signature.sig_field:
            return True
        box, own = (
            upright(signature.sig_field["/Rect"]),
            self._bundle.manifest.signature_boxes.get(signature.field_name),
        )
        return has_area(box) and not (own and is_same_box(box, own))

    def _change_of_pictures(self, signature: Any, boxes: list[_Mark]) -> str:
        content = self._bundle.content
        earlier = (one.sig_field for one in self._embedded if one.signed_revision <= signature.signed_revision)
        taken = [upright(field["/Rect"]) for field in earlier if "/Rect" in field]
        with opened(content[: _end_of(signature)], True) as signed, opened(content, True) as present:
            if len(signed) != len(present):
                return f"it had {len(signed)} sheets when it was signed, and now has {len(present)}"
            # The first signature answers for every page, so the others need only those that bear later marks.
            marked = {mark.page for mark in self._marks}
            for index in range(min(len(present), MOST_PAGES)):
                if signature is self._first or index in marked:
                    old, new = signed[index], present[index]
                    later = [one.box for one in boxes if one.page == index]
                    change = self._change_of_page(old, new, index, later, taken)
                    old.close()
                    new.close()
                    if change:
                        return change
        return ""

    def _change_of_page(self, old: Any, new: Any, index: int, boxes: list[Box], taken: list[Box]) -> str:
        was, now = Picture(old), Picture(new)
        if was.pixels.shape == now.pixels.shape:
            differs = was.pixels != now.pixels
            for box in boxes:
                is_free = is_laid_out(self._bundle, index, box) and not any(is_same_box(box, one) for one in taken)
                if not (is_free or was.is_blank(box)):
                    return f"a later signature was drawn over what sheet {index + 1} showed"
                differs[was.area(box, margin=1)] = False
            if not differs.any():
                return ""
        return f"sheet {index + 1} no longer looks as it did when it was signed"

    @cached_property
    def _marks(self) -> list[_Mark]:
        assert self._first
        reader, marks = self._bundle.reader, []
        fillers = {one.sig_object.container_ref: one for one in self._embedded}
        for index, page in enumerate(_pages(reader.root["/Pages"])):
            listed = _entry(page, "/Annots", [])
            for entry in listed:
                # One that is no object of its own is as new as the list that holds it.
                reference = getattr(entry, "reference", None) or listed.container_ref
                if (written := reader.xrefs.get_last_change(reference)) <= self._first.signed_revision:
                    continue
                annotation, made = entry.get_object(), reader.xrefs.get_introducing_revision(reference)
                kind = _entry(annotation, "/Subtype", None)
                if kind == "/Link" and not hasattr(entry, "reference"):
                    continue
                is_field = kind == "/Widget" and _inherited(annotation, "/FT") == "/Sig"
                box = upright(_entry(annotation, "/Rect", (0, 0, 0, 0)))
                filler = fillers.get(getattr(_inherited(annotation, "/V"), "container_ref", None))
                marks.append(_Mark(index, box, made, written, is_field, filler))
        return marks


def is_laid_out(bundle: Bundle, page: int, box: Box) -> bool:
    """Whether it is one of the title block's boxes for a signature."""
    return page == 0 and any(is_same_box(box, own) for own in bundle.manifest.signature_boxes.values())


def _end_of(signature: Any) -> int:
    _, _, start, length = signature.byte_range
    return int(start + length)


def _pages(root: Any) -> Iterator[Any]:
    waiting, seen = [root], set()
    while waiting:
        if id(node := waiting.pop().get_object()) in seen:
            continue
        seen.add(id(node))
        if "/Kids" in node:
            waiting += reversed(list(node["/Kids"]))
        else:
            yield node


def _entry(holder: Any, key: str, default: Any) -> Any:
    """pyHanko's own `get` does not follow a reference."""
    try:
        return holder[key]
    except KeyError:
        return default


def _inherited(field: Any, key: str) -> Any:
    for _ in range(_DEEPEST_FIELD):
        if key in field:
            return field[key]
        if "/Parent" not in field:
            break
        field = field["/Parent"]
    return None
