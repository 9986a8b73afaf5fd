from dataclasses import replace
from html import escape

from django import template
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from graph.rdf.terms import Text
from search.explanations import Reason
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
    leave_out, chosen = escape(_("Leave out")), f'<span class="unseen"> ({escape(_("chosen"))})</span>'
    is_decade = facet.field == DECADE.field
    rows = []
    for value in group.values:
        name, target, exclusion = escape(value.ref.name), start + value.id, ""
        if is_decade or value.chosen:
            target = choosing(selection, facet, value).url
        else:
            exclusion = (
                f'<a class="exclude" href="{escape(f"{start}-{value.id}")}" rel="nofollow" '
                f'aria-label="{leave_out}: {name}" title="{leave_out}">−</a>'
            )
        rows.append(
            f'<li class="depth-{value.depth}{" chosen" * value.chosen}">'
            f'<a href="{escape(target)}" rel="nofollow">'
            f"<span{lang(value.ref.text)}>{name}{chosen * value.chosen}</span> "
            f'<span class="count">{grouped(value.count)}</span></a>{exclusion}</li>'
        )
    return SafeString("".join(rows))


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
