"""An office's logo, checked and held in the record so that the record alone gives the report."""

import base64
import io
import warnings

from calcreport.engine.errors import CalculationError

LARGEST_LOGO = 1_000_000
_MOST_PIXELS = 4000 * 4000


def logo_uri(content: bytes) -> str:
    """The picture as a data URI."""
    from PIL import Image

    too_large = CalculationError("The logo is too large. Save it under 1 MB and 4000 × 4000 pixels.")
    if len(content) > LARGEST_LOGO:
        raise too_large
    try:
        with warnings.catch_warnings(action="ignore"):
            picture = Image.open(io.BytesIO(content), formats=["PNG", "JPEG"])
        if picture.width * picture.height > _MOST_PIXELS:
            raise too_large
        picture.load()
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError):
        raise CalculationError("The logo cannot be read. Save it as a PNG or JPEG picture.") from None
    kind = "png" if picture.format == "PNG" else "jpeg"
    return f"data:image/{kind};base64,{base64.b64encode(content).decode()}"
