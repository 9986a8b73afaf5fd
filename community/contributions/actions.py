"""Writing, editing and deleting, which are the same for every type of contribution."""

from collections.abc import Iterable
from datetime import timedelta
from typing import Any, TypeVar, cast

from django.utils import timezone
from django.utils.translation import gettext as _

from community import visibility
from community.action_guards import clean_text, reader_action, require
from community.contributions import markup
from community.contributions.models import MAX_TITLE
from community.errors import Conflict, Forbidden, Refused
from community.models import Article, BookList, Contribution, Mention, Notice, Post, State, Topic, User
from community.moderation.hold_rules import screen
from community.permissions import can_change
from community.resources import match_work, resource_for
from graph.directory.read import Entry
from search.language.words import words
from search.searcher import Searcher
from web.views import localized_catalogue

C = TypeVar("C", bound=Contribution)
# The same text in the same place within this time is a double click.
DOUBLE_CLICK_TIME = timedelta(minutes=2)


class CleanedText:
    """A title and a body that have passed a model's checks, with the works that their [[Titles]] name.

    Make one before taking any lock, since looking up the titles runs searches. Raises Refused if the text
    is missing or too long.
    """

    def __init__(self, model: type[Contribution], title: str, body: str) -> None:
        self.title = " ".join(clean_text(title, MAX_TITLE).split()) if model.needs_title else ""
        self.body = clean_text(body, model.max_body_length)
        if model.needs_title and not self.title:
            raise Refused(_("Give it a title."))
        if model.needs_body and not self.body:
            raise Refused(_("Write something first."))
        self.works: dict[str, Entry] = {}
        if titles := markup.linked_titles(self.body):
            searcher = Searcher(localized_catalogue())
            for linked_title in titles:
                if work := match_work(searcher, *markup.split_title(linked_title)).certain:
                    self.works[linked_title] = work

    def save_to(self, item: Contribution, author: User, *, private: bool) -> None:
        """Save the text in the item, as private or else as published or held, and renew its mentions."""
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
            Mention(contribution=item, resource=resource_for(work)) for work in set(self.works.values())
        )


def write(
    user: User,
    model: type[C],
    text: CleanedText,
    *,
    private: bool = False,
    notify: Iterable[int | None] = (),
    **place: Any,
) -> C:
    """Save and return a new contribution, or the earlier one if this repeats it within moments.

    `place` has the model's own fields, such as a topic's board. `notify` has the IDs of the users who get a
    notice, which they see once the contribution is public.
    """
    duplicates = visibility.own(model, user).filter(title=text.title, body=text.body, **place)
    duplicates = (
        duplicates.filter(state=State.PRIVATE) if private else duplicates.exclude(state=State.PRIVATE)
    )
    duplicates = duplicates.filter(created__gt=timezone.now() - DOUBLE_CLICK_TIME)
    # Checked twice: here so that a repeat does not meet the rate limit, and under the user's lock for
    # a repeat that came at the same moment.
    if earlier := duplicates.first():
        return earlier
    with reader_action(user, "write", private=private) as event:
        if earlier := duplicates.first():
            return earlier
        item = model(sort=model.__name__.lower(), author=user, by_librarian=user.can_moderate, **place)
        text.save_to(item, user, private=private)
        recipients = {id for id in notify if id and id != user.pk}
        Notice.objects.bulk_create(Notice(user_id=id, contribution=item) for id in recipients)
        event.contribution = item
    return item


def lock_for_update(item: C) -> C:
    """Lock the item's row until the transaction ends, and return a fresh copy of the item."""
    Contribution.objects.select_for_update(no_key=True).get(pk=item.pk)
    return cast(C, type(item)._default_manager.get(pk=item.pk))


def edit(
    user: User, item: C, title: str, body: str, *, private: bool = False, version: int | None = None
) -> C:
    """Replace a contribution's text, screen it like a new one, and return the saved item.

    Only a blog post or a book list can be made `private`. Raises Conflict if a `version` is given and the
    item is no longer at it.
    """
    require(can_change(user, item) and not item.is_tagging)
    private = private and isinstance(item, Article | BookList)
    text = CleanedText(type(item), title, body)
    with reader_action(user, "edit", private=private) as event:
        item = lock_for_update(item)
        require(item.state != State.DELETED)
        was_private = item.state == State.PRIVATE
        if text.title == item.title and text.body == item.body and private == was_private:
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
        text.save_to(item, user, private=private)
        event.contribution = item
    return item


def delete(user: User, item: Contribution) -> None:
    """Erase a contribution at the user's request, if it is theirs to change."""
    require(can_change(user, item))
    with reader_action(user, "delete", private=True) as event:
        erase(item)
        event.contribution = item


def erase(item: Contribution) -> None:
    """Wipe a contribution's text for good, with no permission check.

    The row stays, since others' replies refer to it.
    """
    item = lock_for_update(item)
    item.title = item.body = item.folded = item.swept_from = ""
    item.links = {}
    replies = (
        Post.objects.filter(thread_id=item.pk).exclude(author=item.author_id).exclude(state=State.DELETED)
    )
    if isinstance(item, Topic) and item.published and item.state != State.HIDDEN and replies.exists():
        # The topic stays public, without its text or author, for the sake of the others' posts.
        item.author = None
        item.by_librarian = False
        item.move_to(State.PUBLISHED)
    else:
        item.move_to(State.DELETED)
    item.save()
    item.mentions.all().delete()
    item.reports.update(is_open=False)
    if isinstance(item, BookList):
        item.items.all().delete()
