"""A PDF as PDFium shows it: the pictures of its pages."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from threading import RLock
from typing import Any

import numpy as np
import pypdfium2
from numpy.typing import NDArray

from calcreport.report.attachments.bundle import Box

MOST_PAGES = 30_000
# In pixels. At one to the point, a decimal point still shades one.
_LONGEST_SIDE = 2400
_PAPER = 250
# PDFium must not be entered by two threads.
_READING = RLock()


@contextmanager
def opened(content: bytes, with_forms: bool = False) -> Iterator[Any]:
    with _READING, pypdfium2.PdfDocument(content) as document:
        if with_forms:
            document.init_forms()
            if document.formenv:
                pypdfium2.raw.FPDF_SetFormFieldHighlightAlpha(document.formenv, 0)
        yield document


class Picture:
    """Of one page, in greys."""

    def __init__(self, page: Any, with_annotations: bool = True) -> None:
        scale = min(1, _LONGEST_SIDE / max(*page.get_size(), 1))
        bitmap = page.render(scale, grayscale=True, draw_annots=with_annotations, may_draw_forms=with_annotations)
        self.pixels: NDArray[np.uint8] = bitmap.to_numpy().reshape(bitmap.height, bitmap.width).copy()
        self._places = bitmap.get_posconv(page)
        bitmap.close()

    def area(self, box: Box, margin: int = 0) -> tuple[slice, slice]:
        """The rows and columns of a box in points, with a margin in pixels. The page must still be open."""
        xs, ys = zip(self._places.to_bitmap(*box[:2]), self._places.to_bitmap(*box[2:]), strict=True)
        rows, columns = (slice(max(min(ends) - margin, 0), max(max(ends) + margin + 1, 0)) for ends in (ys, xs))
        return rows, columns

    def is_blank(self, box: Box) -> bool:
        return not self.share_inked(box)

    def share_inked(self, box: Box, margin: int = 0) -> float:
        pixels = self.pixels[self.area(box, margin)]
        return int(np.count_nonzero(pixels < _PAPER)) / max(pixels.size, 1)


def upright(corners: Any) -> Box:
    """Its lower left corner first, and no further out than a page can reach."""
    x_1, y_1, x_2, y_2 = (max(-14_400.0, min(float(edge), 14_400.0)) for edge in corners)
    return min(x_1, x_2), min(y_1, y_2), max(x_1, x_2), max(y_1, y_2)


def has_area(box: Box) -> bool:
    return box[0] != box[2] and box[1] != box[3]


def is_same_box(one: Box, other: Box) -> bool:
    """To the rounding of the program that wrote it."""
    return all(math.isclose(a, b, abs_tol=0.5) for a, b in zip(upright(one), upright(other), strict=True))
