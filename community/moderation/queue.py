from django.db.models import Q, QuerySet

from community import visibility
from community.models import Contribution, Report, State, User


def _reported() -> Q:
    return Q(pk__in=Report.objects.filter(is_open=True).values("contribution"))


def waiting(moderator: User, show: str = "") -> QuerySet[Contribution]:
    """What waits for a decision, the oldest first; or what has had one, the newest first."""
    found = visibility.readable(Contribution, moderator).exclude(state=State.PRIVATE)
    if show == "all":
        return found.order_by("-pk")
    if show in (State.HIDDEN, State.PUBLISHED):
        return found.filter(state=show).order_by("-pk")
    held, reported = Q(state=State.HELD), _reported()
    rule = {"held": held, "reported": reported}.get(show, held | reported)
    return found.filter(rule).exclude(tagging__tag__is_banned=True).order_by("pk")
