"""All that the portal holds on one person."""

from typing import Any

from allauth.account.models import EmailAddress

from community import visibility
from community.models import Article, BookList, Comment, Event, ListItem, Post, ReadMark, Tagging, Topic, User

_TEXT = ("id", "title", "body", "state", "reason", "created", "edited", "published")
_ACCOUNT = (
    "username",
    "email",
    "date_joined",
    "last_login",
    "shelves_are_public",
    "suspended_at",
    "suspended_until",
    "suspension_reason",
)


def everything_of(user: User) -> dict[str, Any]:
    rows: dict[str, Any] = {
        "email_addresses": EmailAddress.objects.filter(user=user).values("email", "verified", "primary"),
        "comments": visibility.own(Comment, user).values(*_TEXT, "resource__iri", "parent"),
        "topics": visibility.own(Topic, user).values(*_TEXT, "board__name"),
        "posts": visibility.own(Post, user).values(*_TEXT, "thread", "quoted"),
        "tags": visibility.own(Tagging, user).values(*_TEXT, "resource__iri"),
        "lists": visibility.own(BookList, user).values(*_TEXT),
        "list_items": ListItem.objects.filter(booklist__author=user).values(
            "booklist", "resource__iri", "position"
        ),
        "blog_posts": visibility.own(Article, user).values(*_TEXT),
        "shelves": user.shelvings.values("resource__iri", "title", "shelf", "rating", "read_on", "updated"),
        "import_rows": user.import_rows.values("title", "author", "shelf", "rating", "read_on"),
        "reports": user.reports.values("contribution", "reason", "created", "is_open"),
        "notices": visibility.notices(user).values("contribution", "is_read"),
        "read_marks": ReadMark.objects.filter(user=user).values("topic", "until"),
        "tokens": user.tokens.values("name", "created"),
        "actions": user.events.values("action", "contribution", "at"),
        "decisions": Event.objects.filter(subject=user).values("action", "contribution", "reason", "at"),
    }
    return {"account": {name: getattr(user, name) for name in _ACCOUNT}} | {
        name: list(found) for name, found in rows.items()
    }
