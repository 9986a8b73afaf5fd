from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from community import visibility
from community.comments import actions
from community.comments.models import DISCUSSED
from community.comments.queries import PAGE, comment_count, comments_on
from community.contributions.forms import TextForm
from community.contributions.views import written
from community.models import Comment, User
from community.resources import thing_or_404
from community.view_helpers import form_page, number, paged, signed_in, viewer_of
from web.views import localized_catalogue


@require_safe
def comments(request: HttpRequest, id: str) -> HttpResponse:
    thing = thing_or_404(id, *DISCUSSED)
    context = {
        "ref": localized_catalogue().ref(thing.iri),
        "entry": thing,
        "count": comment_count(thing.id),
        "form": TextForm(),
    }
    context |= paged(request, comments_on(thing.id, viewer_of(request)), PAGE)
    return render(request, "community/comments.html", context)


@signed_in
def write_comment(request: HttpRequest, user: User, id: str) -> HttpResponse:
    thing, reply_to = thing_or_404(id, *DISCUSSED), number(request.GET.get("reply"))
    answered = visibility.public(Comment).filter(pk=reply_to or 0).first()
    if reply_to and request.method != "POST":
        get_object_or_404(visibility.public(Comment), pk=reply_to)
    return form_page(
        request,
        TextForm,
        lambda given: written(request, actions.comment(user, thing, given["body"], reply_to)),
        heading=_("Reply") if reply_to else _("Write a comment"),
        eyebrow=localized_catalogue().ref(thing.iri).name,
        shown=answered,
    )
