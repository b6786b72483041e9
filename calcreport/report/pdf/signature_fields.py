"""The empty signature fields of a first page, which any PAdES signer can fill."""

from typing import Any, NamedTuple

from calcreport.report.attachments.bundle import Boxes

_PRINTED = 4


class Field(NamedTuple):
    """The entries of a field and of its blank appearance, which PDF/A asks for. A name is bytes, and a text is str."""

    widget: dict[str, Any]
    appearance: dict[str, Any]


def empty_fields(boxes: Boxes) -> list[Field]:
    return [
        Field(
            {"Type": b"Annot", "Subtype": b"Widget", "FT": b"Sig", "F": _PRINTED}
            | {"T": role, "TU": f"Sign here as {role}", "Rect": [left, low, right, high]},
            {"Type": b"XObject", "Subtype": b"Form", "BBox": [0, 0, round(right - left, 2), round(high - low, 2)]},
        )
        for role, (left, low, right, high) in boxes.items()
    ]
