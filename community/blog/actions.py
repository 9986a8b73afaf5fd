from community.action_guards import require
from community.contributions.actions import Text, write
from community.models import Article, User


def write_article(user: User, title: str, body: str, *, draft: bool) -> Article:
    require(user.can_publish)
    return write(user, Article, Text(Article, title, body), private=draft)
