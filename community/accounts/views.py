"""A reader's public profile, and the pages under “My pages” that concern the account."""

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
from community.accounts.export import personal_data
from community.contributions.forms import Form
from community.contributions.locations import locate, select_locations
from community.contributions.models import ContributionType
from community.errors import Refused
from community.models import BookList, Contribution, User
from community.shelves.queries import shelf_page, with_covers
from community.view_helpers import form_page, paginate, redirect_back, sign_in_required, viewer_of


class PrivacyForm(Form):
    """A form that opens or closes the reader's shelves."""

    shelves_are_public = forms.BooleanField(
        required=False, label=_("Show my shelves and ratings to everyone")
    )


class TokenForm(Form):
    """A form that names a new API token."""

    name = forms.CharField(label=_("What the token is for"), max_length=60)


class DeleteAccountForm(Form):
    """A form that asks for the password before the account is deleted."""

    password = forms.CharField(
        label=_("Password"), strip=False, widget=forms.PasswordInput({"autocomplete": "current-password"})
    )


@require_safe
def reader(request: HttpRequest, pk: int) -> HttpResponse:
    """Show a reader's profile: their public lists and writing, and their shelves if those are open."""
    person = get_object_or_404(User, pk=pk)
    viewer = viewer_of(request)
    if not visibility.has_profile(person, viewer):
        raise Http404
    written = visibility.public(Contribution).filter(author=person)
    written = written.exclude(sort__in=[ContributionType.TAGGING, ContributionType.LIST])
    context = {
        "person": person,
        "lists": with_covers(visibility.public(BookList).filter(author=person).order_by("-pk")[:12]),
        "written": locate(select_locations(written).order_by("-pk")[:10], viewer, public=True),
    }
    return render(request, "community/reader.html", context | shelf_page(request, person, viewer))


@sign_in_required
def writing(request: HttpRequest, user: User) -> HttpResponse:
    """List all that the user has written, also what is held, hidden or private."""
    context = paginate(request, select_locations(visibility.own(Contribution, user)).order_by("-pk"), 30)
    return render(request, "community/me/writing.html", context | {"rows": locate(context["rows"], user)})


@sign_in_required
def notices(request: HttpRequest, user: User) -> HttpResponse:
    """List the user's notices, and mark those on the page as read."""
    visible_notices = visibility.notices(user)
    found = visibility.readable(Contribution, user).filter(pk__in=visible_notices.values("contribution"))
    unread = set(visible_notices.filter(is_read=False).values_list("contribution", flat=True))
    context = paginate(request, select_locations(found).order_by("-pk"), 30)
    actions.read_notices(user, [item.pk for item in context["rows"]])
    return render(
        request,
        "community/me/notices.html",
        context | {"rows": locate(context["rows"], user), "unread": unread},
    )


@sign_in_required
def account(request: HttpRequest, user: User) -> HttpResponse:
    """Show the account's settings and tokens, and save the privacy setting."""

    def save(data: dict[str, Any]) -> HttpResponse:
        actions.set_privacy(user, **data)
        return redirect_back(request, request.path, gettext("Saved."))

    initial = {"shelves_are_public": user.shelves_are_public}
    return form_page(
        request,
        PrivacyForm,
        save,
        heading=_("Account"),
        initial=initial,
        template="community/me/account.html",
    )


@sign_in_required
def make_token(request: HttpRequest, user: User) -> HttpResponse:
    """Ask for a token's name, and then show its secret once."""

    def make(data: dict[str, Any]) -> HttpResponse:
        note = _("Copy the token now. It is not shown again.")
        context = {
            "secret": actions.make_token(user, data["name"]),
            "note": note,
            "done_url": reverse("community:account"),
        }
        return render(request, "community/secret.html", context)

    return form_page(request, TokenForm, make, heading=_("Make a token"), button=_("Make a token"))


@require_POST
@sign_in_required
def revoke_token(request: HttpRequest, user: User, pk: int) -> HttpResponse:
    """Revoke one of the user's tokens, and return to the account page."""
    actions.revoke_token(user, get_object_or_404(user.tokens, pk=pk).pk)
    return redirect_back(request, "community:account", gettext("The token no longer works."))


@sign_in_required
def download(request: HttpRequest, user: User) -> HttpResponse:
    """Send all of the user's data as a JSON file."""
    headers = {"Content-Disposition": 'attachment; filename="tarinasto.json"'}
    return JsonResponse(
        personal_data(user), json_dumps_params={"indent": 2, "ensure_ascii": False}, headers=headers
    )


@sign_in_required
def delete_account(request: HttpRequest, user: User) -> HttpResponse:
    """Ask for the password, and then delete the account and sign out."""

    def confirm(data: dict[str, Any]) -> HttpResponse:
        try:
            # Through allauth, so that guesses count against the limit on signing in.
            authenticated = get_adapter().authenticate(
                request, username=user.username, password=data["password"]
            )
        except ValidationError as error:
            raise Refused(error.messages[0]) from error
        if authenticated != user:
            raise Refused(gettext("That is not your password."))
        actions.delete_account(user)
        logout(request)
        return redirect_back(request, "home", gettext("Your account has been deleted."))

    note = _("Your shelves, ratings, lists, tags and all that you wrote are deleted for good.")
    return form_page(
        request,
        DeleteAccountForm,
        confirm,
        heading=_("Delete my account"),
        note=note,
        button=_("Delete my account"),
    )
