"""The download of a reader's personal data."""

from typing import Any

from allauth.account.models import EmailAddress

from community import visibility
from community.models import Article, BookList, Comment, Event, ListItem, Post, ReadMark, Tagging, Topic, User

_TEXT_FIELDS = ("id", "title", "body", "state", "reason", "created", "edited", "published")
_ACCOUNT_FIELDS = (
    "username",
    "email",
    "date_joined",
    "last_login",
    "shelves_are_public",
    "suspended_at",
    "suspended_until",
    "suspension_reason",
)


def personal_data(user: User) -> dict[str, Any]:
    """Return all that the portal holds on the user, ready to be written as JSON."""
    querysets: dict[str, Any] = {
        "email_addresses": EmailAddress.objects.filter(user=user).values("email", "verified", "primary"),
        "comments": visibility.own(Comment, user).values(*_TEXT_FIELDS, "resource__iri", "parent"),
        "topics": visibility.own(Topic, user).values(*_TEXT_FIELDS, "board__name"),
        "posts": visibility.own(Post, user).values(*_TEXT_FIELDS, "thread", "quoted"),
        "tags": visibility.own(Tagging, user).values(*_TEXT_FIELDS, "resource__iri"),
        "lists": visibility.own(BookList, user).values(*_TEXT_FIELDS),
        "list_items": ListItem.objects.filter(booklist__author=user).values(
            "booklist", "resource__iri", "position"
        ),
        "blog_posts": visibility.own(Article, user).values(*_TEXT_FIELDS),
        "shelves": user.shelvings.values("resource__iri", "title", "shelf", "rating", "read_on", "updated"),
        "import_rows": user.import_rows.values("title", "author", "shelf", "rating", "read_on"),
        "reports": user.reports.values("contribution", "reason", "created", "is_open"),
        "notices": visibility.notices(user).values("contribution", "is_read"),
        "read_marks": ReadMark.objects.filter(user=user).values("topic", "until"),
        "tokens": user.tokens.values("name", "created"),
        "actions": user.events.values("action", "contribution", "at"),
        "decisions": Event.objects.filter(subject=user).values("action", "contribution", "reason", "at"),
    }
    account = {name: getattr(user, name) for name in _ACCOUNT_FIELDS}
    return {"account": account} | {name: list(rows) for name, rows in querysets.items()}
