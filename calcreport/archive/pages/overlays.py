"""Annotations that lie over a page. They are no part of its text, and may have been put there before any signature."""

from typing import Any

import pypdfium2.raw as pdfium

from calcreport.archive.pages.appearance import is_laid_out
from calcreport.archive.pages.viewing import MOST_PAGES, Picture, has_area, opened, upright
from calcreport.report.attachments.bundle import Bundle

# The tails of a name's letters may hang into the box below it.
_MOST_INK = 0.05


def overlays(bundle: Bundle) -> list[str]:
    """A report has only links, which draw nothing, and the boxes for signatures."""
    faults = []
    with opened(bundle.content) as document:
        for index in range(min(len(document), MOST_PAGES)):
            page, boxes, is_marked = document[index], [], False
            for place in range(pdfium.FPDFPage_GetAnnotCount(page)):
                annotation, edges = pdfium.FPDFPage_GetAnnot(page, place), pdfium.FS_RECTF()
                kind, is_drawn = pdfium.FPDFAnnot_GetSubtype(annotation), pdfium.FPDFAnnot_HasKey(annotation, b"AP")
                pdfium.FPDFAnnot_GetRect(annotation, edges)
                pdfium.FPDFPage_CloseAnnot(annotation)
                box = upright((edges.left, edges.bottom, edges.right, edges.top))
                if kind != pdfium.FPDF_ANNOT_WIDGET:
                    is_marked |= kind != pdfium.FPDF_ANNOT_LINK or bool(is_drawn)
                elif has_area(box) and not is_laid_out(bundle, index, box):
                    boxes.append(box)
            if is_marked:
                faults.append(f"a note or a mark lies over sheet {index + 1}")
            elif boxes and not all(map(Picture(page, with_annotations=False).is_blank, boxes)):
                faults.append(f"a signature box or another field covers what sheet {index + 1} shows")
            elif index == 0 and not _has_clear_boxes(bundle, page):
                faults.append("the place for a signature lies over what sheet 1 shows")
            page.close()
    return faults


def _has_clear_boxes(bundle: Bundle, page: Any) -> bool:
    """Whoever made the PDF wrote its manifest, and could name any place as a box. An office's may have words in it."""
    picture, boxes = Picture(page, with_annotations=False), bundle.manifest.signature_boxes.values()
    return bundle.manifest.office_templates or all(picture.share_inked(box, margin=-2) <= _MOST_INK for box in boxes)
