"""Covers and portraits. Local ones are served as thumbnails; remote ones are left to the browser."""

import io
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from django.conf import settings
from django.http import FileResponse, Http404, HttpRequest
from django.urls import reverse
from django.utils.cache import patch_cache_control
from django.views.decorators.http import require_safe
from PIL import Image, ImageOps

from graph.rdf.terms import digest
from graph.runtime.datafolder import write_atomically
from graph.text.values import web_address

SIZES = {"small": (320, 480), "large": (640, 960)}
MAX_BYTES = 30 * 2**20
MAX_PIXELS = 50_000_000
_FORMATS = ("JPEG", "PNG", "WEBP", "GIF", "TIFF")
_IMAGE_ERRORS = (OSError, ValueError, SyntaxError, Image.DecompressionBombError)


def is_picture(path: Path) -> bool:
    """Return whether a file is an image of a supported format that is small enough to be served."""
    try:
        if not path.is_file() or path.stat().st_size > MAX_BYTES:
            return False
        with Image.open(path, formats=_FORMATS) as image:
            return image.width * image.height <= MAX_PIXELS
    except _IMAGE_ERRORS:
        return False


def _media_file(name: str) -> Path | None:
    """Return the file of this name in the media folder, or None if it is missing or lies outside."""
    media = Path(settings.MEDIA_ROOT).resolve()
    try:
        path = (media / name).resolve()
        return path if path.is_relative_to(media) and path.is_file() else None
    except (OSError, ValueError):
        return None


def picture_url(address: str, size: str = "small") -> str:
    """Return the URL that an `img` may load for a picture's address in the data, or an empty string."""
    if not address:
        return ""
    if remote := web_address(address):
        return remote
    if path := _media_file(address):
        name = path.relative_to(Path(settings.MEDIA_ROOT).resolve()).as_posix()
        return reverse("thumbnail", args=[size, name])
    return ""


@require_safe
def thumbnail(request: HttpRequest, size: str, name: str) -> FileResponse:
    """Serve a picture from the media folder as WebP in one of SIZES, and cache the result on disk."""
    source = _media_file(name)
    if not source or size not in SIZES:
        raise Http404
    version = digest(f"{source} {source.stat().st_mtime_ns}")
    cached = settings.DATA_DIR / "thumbnails" / f"{version}-{size}.webp"
    picture: BinaryIO
    if cached.exists():
        picture = cached.open("rb")
    else:
        if not is_picture(source):
            raise Http404
        try:
            content = _shrink(source, SIZES[size])
        except _IMAGE_ERRORS as error:
            raise Http404 from error
        with suppress(OSError):  # On a full disk it is made anew for each request.
            cached.parent.mkdir(exist_ok=True)
            write_atomically(cached, content)
        picture = io.BytesIO(content)
    response = FileResponse(picture, content_type="image/webp")
    patch_cache_control(response, public=True, max_age=7 * 24 * 3600)
    return response


def _shrink(source: Path, size: tuple[int, int]) -> bytes:
    with Image.open(source, formats=_FORMATS) as image:
        image.draft("RGB", size)
        upright = ImageOps.exif_transpose(image).convert("RGBA")
    upright.thumbnail(size)
    on_white = Image.alpha_composite(Image.new("RGBA", upright.size, "white"), upright)
    buffer = io.BytesIO()
    on_white.convert("RGB").save(buffer, "WEBP")
    return buffer.getvalue()
