from dataclasses import replace

from django import template
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from graph.terms import Text
from search.explaining import Reason
from search.facets import DECADE
from search.panel import Group, choosing
from search.selection import Selection
from web.templatetags.web import grouped, lang, link

register = template.Library()


@register.simple_tag
def facet_values(group: Group, selection: Selection) -> SafeString:
    """In Python, because a template loop over a hundred values would take longer than the search."""
    facet, url = group.facet, selection.url
    start = f"{url}{'&' if selection.parameters else ''}{facet.name}="
    leave_out, chosen = _("Leave out"), format_html('<span class="unseen"> ({})</span>', _("chosen"))
    is_decade = facet.field == DECADE.field
    rows = []
    for value in group.values:
        target = choosing(selection, facet, value).url if is_decade or value.chosen else start + value.id
        exclusion = ""
        if not (is_decade or value.chosen):
            markup = '<a class="exclude" href="{}-{}" rel="nofollow" aria-label="{}: {}" title="{}">−</a>'
            exclusion = format_html(markup, start, value.id, leave_out, value.ref.name, leave_out)
        state = " chosen" * value.chosen
        name = (lang(value.ref.text), value.ref.name, chosen if value.chosen else "")
        rows.append((value.depth, state, target, *name, grouped(value.count), exclusion))
    markup = (
        '<li class="depth-{}{}"><a href="{}" rel="nofollow">'
        '<span{}>{}{}</span> <span class="count">{}</span></a>{}</li>'
    )
    return format_html_join("", markup, rows)


@register.filter
def reason(why: Reason) -> SafeString:
    if why.passage:
        markup = "<span>{}:</span> <span{}>{}<mark>{}</mark>{}</span>"
        return format_html(markup, why.label, lang(Text("", why.language)), *why.passage)
    *through, last = why.trail
    start = format_html(
        "<span>{}{}:</span> ", why.label, format_html_join("", " {}", ((link(ref),) for ref in through))
    )
    if why.broader:
        return format_html("{}{}, {} <mark>{}</mark>", start, link(last), why.relation, link(why.broader))
    return format_html("{}<mark>{}</mark>", start, link(last))


@register.filter
def hidden_fields(selection: Selection) -> SafeString:
    return format_html_join("", '<input type="hidden" name="{}" value="{}">', selection.parameters)


@register.filter
def without_text(selection: Selection) -> Selection:
    return replace(selection, text="")
