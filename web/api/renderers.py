import json
import re
from collections.abc import Mapping
from typing import Any

from django.template.loader import render_to_string
from django.utils.html import format_html, format_html_join
from rest_framework.renderers import BaseRenderer
from rest_framework.utils.encoders import JSONEncoder


class PageRenderer(BaseRenderer):
    """The JSON inside the portal's own layout, for a browser. Its links to this site can be followed."""

    media_type = "text/html"
    format = "html"

    def render(
        self,
        data: Any,
        accepted_media_type: str | None = None,
        renderer_context: Mapping[str, Any] | None = None,
    ) -> str:
        context = renderer_context or {}
        request = context["request"]
        site = re.escape(request.build_absolute_uri("/"))
        text = json.dumps(data, indent=2, ensure_ascii=False, cls=JSONEncoder)
        pieces = re.split(rf'(?<=: ")({site}[^"\\]*)(?=")', text)
        marked = ((format_html('<a href="{0}">{0}</a>', p) if at % 2 else p,) for at, p in enumerate(pieces))
        page = {"json": format_html_join("", "{}", marked), "status": context["response"].status_code}
        return render_to_string("web/api.html", page | getattr(context["view"], "page_context", {}), request)
