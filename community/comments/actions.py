"""Writing a comment. Editing and deleting are in `contributions.actions`."""

from django.utils.translation import gettext as _

from community import visibility
from community.contributions.actions import CleanedText, write
from community.errors import Refused
from community.models import Comment, User
from community.resources import about, resource_for
from graph.directory.read import Entry


def comment(user: User, entry: Entry, body: str, reply_to: int | None = None) -> Comment:
    """Save a comment on a catalogue entry, or a reply to the comment whose primary key is `reply_to`.

    A reply to a reply joins the same thread. The writers of the answered comment and of the thread's first
    one get a notice.
    """
    text = CleanedText(Comment, "", body)
    if reply_to is None:
        return write(user, Comment, text, resource=resource_for(entry), parent_id=None)
    answered = visibility.public(Comment).filter(about(entry.id), pk=reply_to).first()
    if not answered:
        raise Refused(_("What you are replying to is no longer there."))
    parent = answered.parent or answered
    notify = [answered.author_id, parent.author_id]
    return write(user, Comment, text, notify=notify, resource=resource_for(entry), parent_id=parent.pk)
