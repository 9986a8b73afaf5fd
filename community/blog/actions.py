from community.acting import require
from community.models import Article, User
from community.writing.actions import Text, write


def write_article(user: User, title: str, body: str, *, draft: bool) -> Article:
    require(user.can_publish)
    return write(user, Article, Text(Article, title, body), private=draft)
