"""Stores uploaded covers and portraits. Only the pixels of an upload are kept, as a new JPEG."""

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
MAX_STORED_SIZE = (1600, 2400)
_FORMATS = ("JPEG", "PNG", "WEBP", "GIF")


def size_limit_message() -> str:
    """Return the sentence that states the limits of an upload, for use as a hint or an error."""
    limits = {"megabytes": MAX_MEGABYTES, "megapixels": MAX_MEGAPIXELS}
    return _("A picture can have at most %(megabytes)s MB and %(megapixels)s megapixels.") % limits


def _convert_to_jpeg(upload: Any) -> bytes:
    if upload.size > MAX_MEGABYTES * 2**20:
        raise ValueError(size_limit_message())
    try:
        with Image.open(upload, formats=_FORMATS) as image:
            if image.width * image.height > MAX_MEGAPIXELS * 10**6:
                raise Image.DecompressionBombError
            image.draft("RGB", MAX_STORED_SIZE)
            upright = ImageOps.exif_transpose(image).convert("RGBA")
    except Image.DecompressionBombError:
        raise ValueError(size_limit_message()) from None
    except (OSError, ValueError, SyntaxError):
        raise ValueError(_("That file is not a whole JPEG, PNG, WebP or GIF picture.")) from None
    upright.thumbnail(MAX_STORED_SIZE)
    flattened = Image.new("RGB", upright.size, "white")
    flattened.paste(upright, mask=upright)
    buffer = io.BytesIO()
    flattened.save(buffer, "JPEG", quality=88)
    return buffer.getvalue()


def save_picture(upload: Any) -> str:
    """Save an uploaded picture in the media folder, and return its file name.

    Raises ValueError, with a message for the librarian, if the file is refused or the disk is full.
    """
    jpeg = _convert_to_jpeg(upload)
    # A work shows the picture whose address sorts last, so "upload-" wins over "https:".
    name = f"upload-{hashlib.sha256(jpeg).hexdigest()[:32]}.jpg"
    media = Path(settings.MEDIA_ROOT)
    try:
        media.mkdir(exist_ok=True)
        write_atomically(media / name, jpeg)
    except OSError as error:
        if disk.is_full(error):
            raise ValueError(str(DISK_FULL)) from error
        raise
    share([name])
    return name
