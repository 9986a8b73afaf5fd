from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from community import visibility
from community.comments import actions
from community.comments.models import DISCUSSED
from community.comments.reading import PAGE, comment_count, comments_on
from community.models import Comment, User
from community.pages import form_page, number, paged, signed_in, viewer_of
from community.things import thing_or_404
from community.writing.forms import TextForm
from community.writing.views import written
from web.views import start_reading


@require_safe
def comments(request: HttpRequest, id: str) -> HttpResponse:
    thing = thing_or_404(id, *DISCUSSED)
    context = {
        "ref": start_reading().ref(thing.iri),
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
        eyebrow=start_reading().ref(thing.iri).name,
        shown=answered,
    )
