"""Small pieces of markup that every catalogue template uses."""

import json
from collections.abc import Iterable
from html import escape
from typing import Any

from django import template
from django.utils.formats import number_format
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import get_language

from graph.access.localized import Ref
from graph.rdf.terms import Text

register = template.Library()

_JSON_ESCAPES = {ord("<"): "\\u003C", ord(">"): "\\u003E", ord("&"): "\\u0026"}


# The first three run hundreds of times on a page, and `format_html` takes four times as long.


@register.filter
def lang(text: Text) -> SafeString:
    """The `lang` attribute for a text that is not in the page's language."""
    is_foreign = text.language and text.language != get_language()
    return SafeString(f' lang="{escape(text.language)}"' if is_foreign else "")


@register.filter
def link(ref: Ref) -> SafeString:
    if ref.url:
        return SafeString(f'<a href="{escape(ref.url)}"{lang(ref.text)}>{escape(ref.name)}</a>')
    return SafeString(f"<span{lang(ref.text)}>{escape(ref.name)}</span>")


@register.filter
def links(refs: Iterable[Ref]) -> SafeString:
    return SafeString(", ".join(map(link, refs)))


@register.filter
def chips(refs: Iterable[Ref]) -> SafeString:
    items = format_html_join("", "<li>{}</li>", ((link(ref),) for ref in refs))
    return format_html('<ul class="chips">{}</ul>', items)


@register.filter
def spans(texts: Iterable[Text]) -> SafeString:
    return format_html_join(" · ", "<span{}>{}</span>", ((lang(text), text.text) for text in texts))


@register.filter
def paragraphs(texts: Iterable[Text]) -> SafeString:
    lines = ((lang(text), line) for text in texts for line in text.text.splitlines() if line.strip())
    return format_html_join("\n", "<p{}>{}</p>", lines)


@register.filter
def grouped(number: int) -> str:
    return str(number) if 0 <= number < 1000 else number_format(number, force_grouping=True)


@register.filter
def json_ld(data: dict[str, Any]) -> SafeString:
    escaped = json.dumps(data, ensure_ascii=False).translate(_JSON_ESCAPES)
    return format_html('<script type="application/ld+json">{}</script>', mark_safe(escaped))


@register.filter
def at(mapping: dict[str, Any], key: str) -> Any:
    return mapping[key]
