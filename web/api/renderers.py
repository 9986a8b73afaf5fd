"""How an answer of the API is shown to a browser."""

import json
import re
from collections.abc import Mapping
from typing import Any

from django.template.loader import render_to_string
from rest_framework.renderers import BaseRenderer
from rest_framework.utils.encoders import JSONEncoder


class PageRenderer(BaseRenderer):
    """A renderer that shows the JSON inside the portal's layout, with this site's addresses as links."""

    media_type = "text/html"
    format = "html"

    def render(
        self,
        data: Any,
        accepted_media_type: str | None = None,
        renderer_context: Mapping[str, Any] | None = None,
    ) -> str:
        """Render the page. A view can add to the template's context with a `page_context` attribute."""
        context = renderer_context or {}
        request = context["request"]
        site = re.escape(request.build_absolute_uri("/"))
        text = json.dumps(data, indent=2, ensure_ascii=False, cls=JSONEncoder)
        # Text and addresses alternate, with text at both ends.
        *pieces, end = re.split(rf'(?<=: ")({site}[^"\\]*)(?=")', text)
        page = {
            "pieces": list(zip(pieces[::2], pieces[1::2], strict=True)),
            "end": end,
            "status": context["response"].status_code,
        }
        return render_to_string("web/api.html", page | getattr(context["view"], "page_context", {}), request)
