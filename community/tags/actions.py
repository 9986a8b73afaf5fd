"""Tagging works, and the moderators' merging and banning of tags."""

import unicodedata

from django.utils.translation import gettext as _

from community import visibility
from community.action_guards import clean_text, moderator_action, reader_action
from community.contributions.models import ContributionType
from community.errors import Conflict, Refused
from community.models import State, Tag, Tagging, User
from community.moderation.hold_rules import screen
from community.moderation.models import AuditAction
from community.resources import about, resource_for
from community.tags.models import MAX_TAG
from community.tags.queries import tag_key
from graph.directory.read import Entry

MAX_TAGS_PER_WORK = 20


def _get_or_create_tag(text: str) -> tuple[Tag, str]:
    """Return the tag that the text means, following a merge, and the text as a normalised name.

    Raises Refused if the tag is banned or the text is no valid name.
    """
    name = clean_text(" ".join(unicodedata.normalize("NFKC", text).lower().split()), MAX_TAG)
    if not tag_key(name):
        raise Refused(_("A tag needs a letter or a digit."))
    tag = Tag.objects.get_or_create(key=tag_key(name), defaults={"name": name})[0]
    if (
        tag.name != name
        and not tag.merged_into
        and not tag.is_banned
        and not tag.taggings.filter(published__isnull=False).exists()
    ):
        # Nobody has approved the earlier spelling, so it must not be published with this one.
        tag.name = name
        tag.save(update_fields=["name"])
    tag = tag.merged_into or tag
    if tag.is_banned:
        raise Refused(_("The tag “%(name)s” is not allowed here.") % {"name": name})
    return tag, name


def add_tags(user: User, work: Entry, names: list[str]) -> list[Tagging]:
    """Give a work the named tags as the user's, and return the taggings. If one is refused, none is added."""
    too_many = Refused(_("You can give a book from 1 to %(most)d tags.") % {"most": MAX_TAGS_PER_WORK})
    if not 0 < len(names) <= MAX_TAGS_PER_WORK:
        raise too_many
    with reader_action(user, "tag"):
        added = []
        for text in names:
            tag, name = _get_or_create_tag(text)
            # A deleted tagging is reused, since it remembers having been hidden.
            tagging = Tagging.objects.filter(about(work.id), author=user, tag=tag).order_by("-state").first()
            if not tagging or tagging.state == State.DELETED:
                tagging = tagging or Tagging(
                    sort=ContributionType.TAGGING, author=user, tag=tag, resource=resource_for(work)
                )
                tagging.title = name
                screen(tagging, user)
                tagging.save()
            added.append(tagging)
        if visibility.own(Tagging, user).filter(about(work.id)).count() > MAX_TAGS_PER_WORK:
            raise too_many
    return added


def merge_tags(user: User, tag: Tag, into: str, reason: str = "") -> None:
    """Move a tag's taggings to the tag named `into`, to which the old name leads from now on.

    If that name is not in use yet, this renames the tag.
    """
    with moderator_action(user, AuditAction.MERGE, reason) as event:
        target = _get_or_create_tag(into)[0]
        both = Tag.objects.select_for_update(no_key=True).filter(pk__in=[tag.pk, target.pk]).order_by("pk")
        if target == tag:
            raise Refused(_("A tag cannot be merged into itself."))
        if any(each.merged_into_id for each in both):
            raise Conflict(_("Someone changed this a moment ago. Check it, and try again."))
        if any(each.is_banned for each in both):
            raise Refused(_("The tag “%(name)s” is not allowed here.") % {"name": tag.name})
        tag.taggings.update(tag=target)
        (Tag.objects.filter(merged_into=tag) | Tag.objects.filter(pk=tag.pk)).update(merged_into=target)
        event.detail = f"{tag} → {target}"


def ban_tag(user: User, tag: Tag, banned: bool, reason: str = "") -> None:
    """Ban a tag, which hides it on all works and refuses it from now on, or allow it again."""
    with moderator_action(user, AuditAction.BAN if banned else AuditAction.UNBAN, reason) as event:
        if not Tag.objects.filter(pk=tag.pk, merged_into=None, is_banned=not banned).update(is_banned=banned):
            raise Conflict(_("Someone changed this a moment ago. Check it, and try again."))
        event.detail = tag.name
