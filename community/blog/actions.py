"""Writing a blog post. Editing and deleting are in `contributions.actions`."""

from community.action_guards import require
from community.contributions.actions import CleanedText, write
from community.models import Article, User


def write_article(user: User, title: str, body: str, *, draft: bool) -> Article:
    """Save a new blog post, published or as a draft. The user needs the permission to publish."""
    require(user.can_publish)
    return write(user, Article, CleanedText(Article, title, body), private=draft)
