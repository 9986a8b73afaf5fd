"""The works that best match a description, when they need not have every word. See docs/best-matches.md."""

from search.best_matches.ranking import BestMatches, best_matches
from search.best_matches.restriction import among
from search.best_matches.word_forms import SoughtWord

__all__ = ["BestMatches", "SoughtWord", "among", "best_matches"]
