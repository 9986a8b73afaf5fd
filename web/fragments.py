"""Small templates that are rendered on their own, without the context of the page around them.

A page repeats some of them dozens of times, and rendering them all would take a quarter of its time, so
each process caches the results.
"""

from collections.abc import Hashable
from functools import lru_cache

from django.template import Context, Engine, Template
from django.utils.safestring import SafeString
from django.utils.translation import get_language

# About 8 MB in each worker.
MAX_CACHED = 5000


def render_fragment(template_name: str, **context: object) -> SafeString:
    """Render a template that sees only `context`: no request, and no context processors."""
    return _render(Engine.get_default().get_template(template_name), context)


def cached_fragment(template_name: str, **context: Hashable) -> SafeString:
    """Return what `render_fragment` would, from the cache if these values were rendered in this language.

    Nothing is ever invalidated, so the values must be immutable, and must decide all that is shown.
    """
    # The key holds the template itself, so that the development server shows an edit to its file.
    template = Engine.get_default().get_template(template_name)
    return _render_once(template, get_language(), **context)


@lru_cache(maxsize=MAX_CACHED)
def _render_once(template: Template, language: str | None, **context: Hashable) -> SafeString:
    return _render(template, {**context})


def _render(template: Template, context: dict[str, object]) -> SafeString:
    return SafeString(template.render(Context(context)).strip())
