"""Covers and portraits. Only the pixels of an upload are kept, as a new JPEG."""

import hashlib
import io
from pathlib import Path
from typing import Any

from django.conf import settings
from django.utils.translation import gettext as _
from PIL import Image, ImageOps

from editor.transaction import DISK_FULL
from graph.cluster.media import share
from graph.runtime import disk
from graph.runtime.datafolder import write_atomically

MAX_MEGABYTES = 10
MAX_MEGAPIXELS = 40
LARGEST = (1600, 2400)
_FORMATS = ("JPEG", "PNG", "WEBP", "GIF")


def keep(upload: Any) -> str:
    """Returns the picture's name in the media folder. Raises ValueError with the reason."""
    limits = {"megabytes": MAX_MEGABYTES, "megapixels": MAX_MEGAPIXELS}
    too_large = _("A picture can have at most %(megabytes)s MB and %(megapixels)s megapixels.") % limits
    if upload.size > MAX_MEGABYTES * 2**20:
        raise ValueError(too_large)
    try:
        with Image.open(upload, formats=_FORMATS) as image:
            if image.width * image.height > MAX_MEGAPIXELS * 10**6:
                raise Image.DecompressionBombError
            image.draft("RGB", LARGEST)
            upright = ImageOps.exif_transpose(image).convert("RGBA")
    except Image.DecompressionBombError:
        raise ValueError(too_large) from None
    except (OSError, ValueError, SyntaxError):
        raise ValueError(_("That file is not a whole JPEG, PNG, WebP or GIF picture.")) from None
    upright.thumbnail(LARGEST)
    plain = Image.new("RGB", upright.size, "white")
    plain.paste(upright, mask=upright)
    buffer = io.BytesIO()
    plain.save(buffer, "JPEG", quality=88)
    # Of a work's pictures the last in the alphabet is shown, so an upload comes before "https:".
    name = f"upload-{hashlib.sha256(buffer.getvalue()).hexdigest()[:32]}.jpg"
    media = Path(settings.MEDIA_ROOT)
    try:
        media.mkdir(exist_ok=True)
        write_atomically(media / name, buffer.getvalue())
    except OSError as error:
        if disk.is_full(error):
            raise ValueError(str(DISK_FULL)) from error
        raise
    share([name])
    return name
