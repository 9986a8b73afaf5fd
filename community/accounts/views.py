from typing import Any

from allauth.account.adapter import get_adapter
from django import forms
from django.contrib.auth import logout
from django.core.exceptions import ValidationError
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST, require_safe

from community import visibility
from community.accounts import actions
from community.accounts.export import everything_of
from community.contributions.forms import Form
from community.contributions.locations import placed, with_places
from community.errors import Refused
from community.models import BookList, Contribution, User
from community.shelves.queries import shelf_page, with_covers
from community.view_helpers import back, form_page, paged, signed_in, viewer_of


class PrivacyForm(Form):
    shelves_are_public = forms.BooleanField(
        required=False, label=_("Show my shelves and ratings to everyone")
    )


class TokenForm(Form):
    name = forms.CharField(label=_("What the token is for"), max_length=60)


class LeavingForm(Form):
    password = forms.CharField(
        label=_("Password"), strip=False, widget=forms.PasswordInput({"autocomplete": "current-password"})
    )


@require_safe
def reader(request: HttpRequest, pk: int) -> HttpResponse:
    person, viewer = get_object_or_404(User, pk=pk), viewer_of(request)
    if not visibility.has_profile(person, viewer):
        raise Http404
    written = visibility.public(Contribution).filter(author=person).exclude(sort__in=["tagging", "booklist"])
    context = {
        "person": person,
        "lists": with_covers(visibility.public(BookList).filter(author=person).order_by("-pk")[:12]),
        "written": placed(with_places(written).order_by("-pk")[:10], viewer, public=True),
    }
    return render(request, "community/reader.html", context | shelf_page(request, person, viewer))


@signed_in
def writing(request: HttpRequest, user: User) -> HttpResponse:
    context = paged(request, with_places(visibility.own(Contribution, user)).order_by("-pk"), 30)
    return render(request, "community/me/writing.html", context | {"rows": placed(context["rows"], user)})


@signed_in
def notices(request: HttpRequest, user: User) -> HttpResponse:
    mine = visibility.notices(user)
    found = visibility.readable(Contribution, user).filter(pk__in=mine.values("contribution"))
    unread = set(mine.filter(is_read=False).values_list("contribution", flat=True))
    context = paged(request, with_places(found).order_by("-pk"), 30)
    actions.read_notices(user, [item.pk for item in context["rows"]])
    return render(
        request,
        "community/me/notices.html",
        context | {"rows": placed(context["rows"], user), "unread": unread},
    )


@signed_in
def account(request: HttpRequest, user: User) -> HttpResponse:
    def save(given: dict[str, Any]) -> HttpResponse:
        actions.set_privacy(user, **given)
        return back(request, request.path, gettext("Saved."))

    initial = {"shelves_are_public": user.shelves_are_public}
    return form_page(
        request,
        PrivacyForm,
        save,
        heading=_("Account"),
        initial=initial,
        template="community/me/account.html",
    )


@signed_in
def make_token(request: HttpRequest, user: User) -> HttpResponse:
    def make(given: dict[str, Any]) -> HttpResponse:
        note = _("Copy the token now. It is not shown again.")
        context = {
            "secret": actions.make_token(user, given["name"]),
            "note": note,
            "onward": reverse("community:account"),
        }
        return render(request, "community/secret.html", context)

    return form_page(request, TokenForm, make, heading=_("Make a token"), button=_("Make a token"))


@require_POST
@signed_in
def revoke_token(request: HttpRequest, user: User, pk: int) -> HttpResponse:
    actions.revoke_token(user, get_object_or_404(user.tokens, pk=pk).pk)
    return back(request, "community:account", gettext("The token no longer works."))


@signed_in
def download(request: HttpRequest, user: User) -> HttpResponse:
    headers = {"Content-Disposition": 'attachment; filename="tarinasto.json"'}
    return JsonResponse(
        everything_of(user), json_dumps_params={"indent": 2, "ensure_ascii": False}, headers=headers
    )


@signed_in
def leave(request: HttpRequest, user: User) -> HttpResponse:
    def confirmed(given: dict[str, Any]) -> HttpResponse:
        try:
            # Through allauth, so that guesses count against the limit on signing in.
            known = get_adapter().authenticate(request, username=user.username, password=given["password"])
        except ValidationError as error:
            raise Refused(error.messages[0]) from error
        if known != user:
            raise Refused(gettext("That is not your password."))
        actions.delete_account(user)
        logout(request)
        return back(request, "home", gettext("Your account has been deleted."))

    note = _("Your shelves, ratings, lists, tags and all that you wrote are deleted for good.")
    return form_page(
        request,
        LeavingForm,
        confirmed,
        heading=_("Delete my account"),
        note=note,
        button=_("Delete my account"),
    )
