from django.utils.translation import gettext as _

from community import visibility
from community.contributions.actions import Text, write
from community.errors import Refused
from community.models import Comment, User
from community.resources import about, anchor
from graph.directory.read import Entry


def comment(user: User, thing: Entry, body: str, reply_to: int | None = None) -> Comment:
    text = Text(Comment, "", body)
    if reply_to is None:
        return write(user, Comment, text, resource=anchor(thing), parent_id=None)
    answered = visibility.public(Comment).filter(about(thing.id), pk=reply_to).first()
    if not answered:
        raise Refused(_("What you are replying to is no longer there."))
    parent = answered.parent or answered
    tell = [answered.author_id, parent.author_id]
    return write(user, Comment, text, tell=tell, resource=anchor(thing), parent_id=parent.pk)
