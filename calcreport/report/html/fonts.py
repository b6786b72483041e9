"""Fonts embedded in a page. They go in whole, since subsetting takes longer than all the rest."""

import base64
from collections.abc import Sequence

from calcreport.report.fonts import BOLD, FALLBACK_FAMILIES, ITALIC, REGULAR, Face, font


def font_faces(fallbacks: Sequence[Face] = ()) -> str:
    faces = [
        ("CalcSerif", "normal", "normal", font(REGULAR)),
        ("CalcSerif", "normal", "italic", font(ITALIC)),
        ("CalcSerif", "bold", "normal", font(BOLD)),
        *(
            (family, "normal", "normal", face.content)
            for family, face in zip(FALLBACK_FAMILIES, fallbacks, strict=False)
        ),
    ]
    return "\n".join(
        f"@font-face{{font-family:{family};font-weight:{weight};font-style:{style};"
        f"src:url(data:font/ttf;base64,{base64.b64encode(content).decode()})}}"
        for family, weight, style, content in faces
    )
