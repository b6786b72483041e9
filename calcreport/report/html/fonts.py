"""Fonts embedded in a page. They go in whole, since subsetting takes longer than all the rest."""

import base64
from collections.abc import Sequence

from calcreport.report.fonts import BOLD, FALLBACK_FAMILIES, ITALIC, REGULAR, Face, font

#: Our own fonts by addresses that only our PDF engine knows. It would take two seconds to read them as data.
ADDRESSES = {f"calcreport-font:{name}": name for name in (REGULAR, ITALIC, BOLD)}


def font_faces(fallbacks: Sequence[Face] = (), by_address: bool = False) -> str:
    regular, italic, bold = (address if by_address else _as_data(font(name)) for address, name in ADDRESSES.items())
    faces = [
        ("CalcSerif", "normal", "normal", regular),
        ("CalcSerif", "normal", "italic", italic),
        ("CalcSerif", "bold", "normal", bold),
        *(
            (family, "normal", "normal", _as_data(face.content))
            for family, face in zip(FALLBACK_FAMILIES, fallbacks, strict=False)
        ),
    ]
    return "\n".join(
        f"@font-face{{font-family:{family};font-weight:{weight};font-style:{style};src:url({source})}}"
        for family, weight, style, source in faces
    )


def _as_data(content: bytes) -> str:
    return f"data:font/ttf;base64,{base64.b64encode(content).decode()}"
