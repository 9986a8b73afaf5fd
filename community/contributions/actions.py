"""Writing, editing and deleting, the same for every sort of contribution."""

from collections.abc import Iterable
from datetime import timedelta
from typing import Any, TypeVar, cast

from django.utils import timezone
from django.utils.translation import gettext as _

from community import visibility
from community.action_guards import acting, checked, require
from community.contributions import markup
from community.contributions.models import MAX_TITLE
from community.errors import Conflict, Forbidden, Refused
from community.models import Article, BookList, Contribution, Mention, Notice, Post, State, Topic, User
from community.moderation.hold_rules import screen
from community.resources import anchor, match_work
from graph.directory.read import Entry
from search.language.words import words
from search.searcher import Searcher
from web.views import localized_catalogue

C = TypeVar("C", bound=Contribution)
# The same text in the same place within this time is a double click.
REPEAT = timedelta(minutes=2)


class Text:
    """Checked, and with its [[Titles]] looked up before any lock is taken."""

    def __init__(self, model: type[Contribution], title: str, body: str) -> None:
        self.title = " ".join(checked(title, MAX_TITLE).split()) if model.needs_title else ""
        self.body = checked(body, model.most_text)
        if model.needs_title and not self.title:
            raise Refused(_("Give it a title."))
        if model.needs_body and not self.body:
            raise Refused(_("Write something first."))
        self.works: dict[str, Entry] = {}
        if named := markup.titles(self.body):
            searcher = Searcher(localized_catalogue())
            found = {each: match_work(searcher, *markup.split_title(each)).certain for each in named}
            self.works = {each: entry for each, entry in found.items() if entry}

    def save_in(self, item: Contribution, author: User, *, private: bool) -> None:
        item.title, item.body = self.title, self.body
        item.folded = " ".join(words(f"{self.title} {self.body}"))
        item.links = {title: entry.id for title, entry in self.works.items()}
        if private:
            item.swept_from = ""
            item.move_to(State.PRIVATE)
        else:
            screen(item, author)
        item.save()
        item.mentions.all().delete()
        Mention.objects.bulk_create(
            Mention(contribution=item, resource=anchor(work)) for work in set(self.works.values())
        )


def write(
    user: User,
    model: type[C],
    text: Text,
    *,
    private: bool = False,
    tell: Iterable[int | None] = (),
    **place: Any,
) -> C:
    """`tell` has the IDs of the users who get a notice, once they may see it."""
    same = visibility.own(model, user).filter(title=text.title, body=text.body, **place)
    same = same.filter(state=State.PRIVATE) if private else same.exclude(state=State.PRIVATE)
    same = same.filter(created__gt=timezone.now() - REPEAT)
    # First so that a repeat does not meet the rate limit, then again for one that came at the same moment.
    if earlier := same.first():
        return earlier
    with acting(user, "write", private=private) as event:
        if earlier := same.first():
            return earlier
        item = model(sort=model.__name__.lower(), author=user, by_librarian=user.can_moderate, **place)
        text.save_in(item, user, private=private)
        told = {id for id in tell if id and id != user.pk}
        Notice.objects.bulk_create(Notice(user_id=id, contribution=item) for id in told)
        event.contribution = item
    return item


def may_change(user: User, item: Contribution) -> bool:
    return user.can_publish if isinstance(item, Article) else item.author_id == user.pk


def locked(item: C) -> C:
    """As it is now, and so until the transaction ends."""
    Contribution.objects.select_for_update(no_key=True).get(pk=item.pk)
    return cast(C, type(item)._default_manager.get(pk=item.pk))


def edit(
    user: User, item: C, title: str, body: str, *, private: bool = False, version: int | None = None
) -> C:
    require(may_change(user, item) and item.sort != "tagging")
    private = private and isinstance(item, Article | BookList)
    text = Text(type(item), title, body)
    with acting(user, "edit", private=private) as event:
        item = locked(item)
        require(item.state != State.DELETED)
        if (text.title, text.body, private) == (item.title, item.body, item.state == State.PRIVATE):
            return item
        if version not in (None, item.version):
            raise Conflict(
                _("This was changed while you were writing. Send it again to replace that version.")
            )
        topic = item.thread if isinstance(item, Post) else item
        if isinstance(topic, Topic) and topic.is_locked and not user.can_moderate:
            raise Forbidden(_("This topic is locked."))
        if item.published:
            item.edited = timezone.now()
        text.save_in(item, user, private=private)
        event.contribution = item
    return item


def delete(user: User, item: Contribution) -> None:
    require(may_change(user, item))
    with acting(user, "delete", private=True) as event:
        erase(item)
        event.contribution = item


def erase(item: Contribution) -> None:
    """The text goes for good. The row stays, since others' replies hang on it."""
    item = locked(item)
    item.title = item.body = item.folded = item.swept_from = ""
    item.links = {}
    replies = (
        Post.objects.filter(thread_id=item.pk).exclude(author=item.author_id).exclude(state=State.DELETED)
    )
    if isinstance(item, Topic) and item.published and item.state != State.HIDDEN and replies.exists():
        item.author, item.by_librarian = None, False
        item.move_to(State.PUBLISHED)
    else:
        item.move_to(State.DELETED)
    item.save()
    item.mentions.all().delete()
    item.reports.update(is_open=False)
    if isinstance(item, BookList):
        item.items.all().delete()
