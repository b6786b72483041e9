"""An office's logo in the plain form that PDF/A and Word accept."""

import base64
import contextlib
import io
import struct
import warnings
from functools import lru_cache

from calcreport.engine.errors import ReportError

# 600 dots to the inch, in the title block's 50 × 9 mm.
_MOST_PIXELS = 1200, 220


@lru_cache(maxsize=2)
def plain_logo(uri: str) -> bytes:
    """A PNG in sRGB, upright, with no profile. Files come in CMYK, 16 bits, palettes, or on their side."""
    from PIL import Image, ImageCms, ImageOps

    try:
        with warnings.catch_warnings(action="error", category=Image.DecompressionBombWarning):
            picture: Image.Image = Image.open(
                io.BytesIO(base64.b64decode(uri.partition(",")[2])), formats=["PNG", "JPEG"]
            )
        picture = ImageOps.exif_transpose(picture)
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError, Image.DecompressionBombWarning):
        raise ReportError("The record's logo cannot be read. Build the report again from its project.") from None
    if picture.mode.startswith("I"):
        picture = picture.point(lambda level: level / 256).convert("L")
    mode = "RGBA" if picture.has_transparency_data else "RGB"
    if picture.mode in ("CMYK", mode) and (profile := picture.info.get("icc_profile")):
        with contextlib.suppress(ImageCms.PyCMSError):
            srgb = ImageCms.createProfile("sRGB")
            picture = ImageCms.profileToProfile(picture, io.BytesIO(profile), srgb, outputMode=mode) or picture
    picture = picture.convert(mode)
    picture.thumbnail(_MOST_PIXELS, Image.Resampling.LANCZOS)
    picture.info = {}
    picture.save(buffer := io.BytesIO(), "PNG")
    return buffer.getvalue()


def logo_size(png: bytes) -> tuple[float, float]:
    """In millimetres: at 96 dots to the inch, or as large as fits."""
    width, height = struct.unpack(">II", png[16:24])
    scale = min(25.4 / 96, 50 / width, 9 / height)
    return width * scale, height * scale
