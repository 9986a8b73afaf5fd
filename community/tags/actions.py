import unicodedata

from django.utils.translation import gettext as _

from community import visibility
from community.action_guards import acting, checked, moderating
from community.contributions.models import Sort
from community.errors import Conflict, Refused
from community.models import State, Tag, Tagging, User
from community.moderation.hold_rules import screen
from community.moderation.models import Deed
from community.resources import about, anchor
from community.tags.models import MAX_TAG
from community.tags.queries import key_of
from graph.directory.read import Entry

MAX_ON_A_WORK = 20


def _tag_named(text: str) -> tuple[Tag, str]:
    name = checked(" ".join(unicodedata.normalize("NFKC", text).lower().split()), MAX_TAG)
    if not key_of(name):
        raise Refused(_("A tag needs a letter or a digit."))
    tag = Tag.objects.get_or_create(key=key_of(name), defaults={"name": name})[0]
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
    """All of them, or none."""
    too_many = Refused(_("You can give a book from 1 to %(most)d tags.") % {"most": MAX_ON_A_WORK})
    if not 0 < len(names) <= MAX_ON_A_WORK:
        raise too_many
    with acting(user, "tag"):
        added = []
        for text in names:
            tag, name = _tag_named(text)
            # One that was removed is used again, since it remembers having been hidden.
            tagging = Tagging.objects.filter(about(work.id), author=user, tag=tag).order_by("-state").first()
            if not tagging or tagging.state == State.DELETED:
                tagging = tagging or Tagging(sort=Sort.TAGGING, author=user, tag=tag, resource=anchor(work))
                tagging.title = name
                screen(tagging, user)
                tagging.save()
            added.append(tagging)
        if visibility.own(Tagging, user).filter(about(work.id)).count() > MAX_ON_A_WORK:
            raise too_many
    return added


def merge_tags(user: User, tag: Tag, into: str, reason: str = "") -> None:
    """The old name leads to the new from now on. A name that is not in use yet renames the tag."""
    with moderating(user, Deed.MERGE, reason) as event:
        target = _tag_named(into)[0]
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
    with moderating(user, Deed.BAN if banned else Deed.UNBAN, reason) as event:
        if not Tag.objects.filter(pk=tag.pk, merged_into=None, is_banned=not banned).update(is_banned=banned):
            raise Conflict(_("Someone changed this a moment ago. Check it, and try again."))
        event.detail = tag.name
