"""Template filters for the small pieces of markup that every catalogue page uses."""

import json
from collections.abc import Iterable
from typing import Any

from django import template
from django.urls import reverse
from django.utils.formats import number_format
from django.utils.html import conditional_escape, format_html, format_html_join
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import get_language

from graph.access.localized import Ref
from graph.kinds import Kind
from graph.rdf.terms import Text
from web.folding import MAX_UNFOLDED, Folded, T, fold
from web.fragments import cached_fragment, render_fragment

register = template.Library()
register.simple_tag(cached_fragment)

_JSON_ESCAPES = {ord("<"): "\\u003C", ord(">"): "\\u003E", ord("&"): "\\u0026"}


@register.filter
def lang_attribute(language: str) -> SafeString:
    """Return ` lang="xx"`, with its leading space, for a language that is not the page's own."""
    if language and language != get_language():
        return format_html(' lang="{}"', language)
    return SafeString()


@register.filter
def lang(text: Text) -> SafeString:
    """Return the `lang` attribute that a text needs on this page, if any: `<h1{{ title|lang }}>`."""
    return lang_attribute(text.language)


@register.filter
def link(ref: Ref) -> SafeString:
    """Show a value's name as a link to its page, or as a `span` if it has no page."""
    if ref.url:
        return format_html('<a href="{}"{}>{}</a>', ref.url, lang(ref.text), ref.name)
    return format_html("<span{}>{}</span>", lang(ref.text), ref.name)


@register.filter
def links(refs: Iterable[Ref], separator: str = ", ") -> SafeString:
    """Show values as links in running text."""
    return SafeString(conditional_escape(separator).join(link(ref) for ref in refs))


@register.filter
def chips(refs: Iterable[Ref]) -> SafeString:
    """Show values as a list of rounded labels, each of which is a link if the value has a page."""
    return render_fragment("web/_chips.html", refs=refs)


@register.filter
def folded(items: Iterable[T], shown: int = MAX_UNFOLDED) -> Folded[T]:
    """Split a list into what a page shows at once, and the rest that "Show all" opens."""
    return fold(list(items), shown)


@register.filter
def spans(texts: Iterable[Text]) -> SafeString:
    """Show texts in a row with dots between them, each marked with its language."""
    return format_html_join(" · ", "<span{}>{}</span>", ((lang(text), text.text) for text in texts))


@register.filter
def paragraphs(texts: Iterable[Text]) -> SafeString:
    """Show each line of the texts as a paragraph that is marked with its language."""
    lines = ((lang(text), line) for text in texts for line in text.text.splitlines() if line.strip())
    return format_html_join("\n", "<p{}>{}</p>", lines)


@register.filter
def grouped(number: int) -> str:
    """Write a number with the thousands separator of the page's language."""
    return str(number) if 0 <= number < 1000 else number_format(number, force_grouping=True)


@register.filter
def index_url(kind: Kind) -> str:
    """Return the address of the page that lists all things of a kind."""
    return reverse(f"{kind.path}:index")


@register.filter
def json_ld(data: dict[str, Any]) -> SafeString:
    """Embed data as a JSON-LD `script`, escaped so that no text in it can end the element."""
    escaped = json.dumps(data, ensure_ascii=False).translate(_JSON_ESCAPES)
    return format_html('<script type="application/ld+json">{}</script>', mark_safe(escaped))


@register.filter
def at(mapping: dict[str, Any], key: str) -> Any:
    """Look up a key that is held in a variable, which a template's dot cannot do."""
    return mapping[key]
