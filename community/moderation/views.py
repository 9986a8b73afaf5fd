"""The moderation desk."""

from typing import Any

from django.contrib import messages
from django.db.models import Count, Prefetch, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from community import visibility
from community.accounts.actions import password_link
from community.contributions.locations import placed, with_places
from community.errors import Conflict, Refused
from community.models import Comment, Contribution, Event, Policy, Post, Report, State, Tag, Tagging, User
from community.moderation import actions
from community.moderation.forms import LogFilter, PolicyForm, QueueFilter, ReaderForm
from community.moderation.models import Deed
from community.moderation.queue import waiting
from community.tags.actions import ban_tag, merge_tags
from community.tags.queries import key_of
from community.view_helpers import back, for_moderators, form_page, number, paged

PAGE = 30


def _answered(item: Contribution) -> int | None:
    if isinstance(item, Post):
        return item.quoted_id or item.thread_id
    return item.parent_id if isinstance(item, Comment) else None


@for_moderators
def queue(request: HttpRequest, user: User) -> HttpResponse:
    form = QueueFilter(request.GET)
    form.is_valid()
    asked = form.cleaned_data
    found = waiting(user, asked.get("show", ""))
    for name, lookup in {"sort": "sort", "user": "author__username__iexact", "item": "pk"}.items():
        if asked.get(name):
            found = found.filter(**{lookup: asked[name]})
    if asked.get("q"):
        found = found.filter(Q(folded__contains=key_of(asked["q"])) | Q(title__icontains=asked["q"]))
    reports = Prefetch(
        "reports", Report.objects.filter(is_open=True).select_related("reporter"), "open_reports"
    )
    context = paged(request, with_places(found).prefetch_related(reports), PAGE)
    rows = placed(context["rows"], user)
    answered = (
        visibility.readable(Contribution, user)
        .select_related("author")
        .in_bulk({_answered(row.item.specific) for row in rows} - {None})
    )
    context["rows"] = [(row, answered.get(_answered(row.item.specific))) for row in rows]
    # Not the page number: a decision may empty that page.
    query = request.GET.copy()
    query.pop("page", None)
    return render(
        request,
        "community/desk/queue.html",
        context | {"form": form, "next": f"{request.path}?{query.urlencode()}"},
    )


@require_POST
@for_moderators
def decide(request: HttpRequest, user: User) -> HttpResponse:
    """A button is `DEED` for the ticked items, or `DEED:ID:VERSION` for its own."""
    deed, _colon, own = request.POST.get("do", "").partition(":")
    chosen = [own] if own else request.POST.getlist("items")[:PAGE]
    if deed not in actions.DECISIONS or not chosen:
        messages.error(request, _("Tick at least one item."))
    done = 0
    for each in chosen if deed in actions.DECISIONS else ():
        pk, _colon, version = each.partition(":")
        item = waiting(user, "all").filter(pk=number(pk) or 0).first()
        reason = request.POST.get(f"reason-{pk}", "").strip() or request.POST.get("reason", "")
        try:
            if not item:
                raise Conflict(_("Someone changed this a moment ago. Check it, and try again."))
            # Approving a mixed selection lets each item stand, whatever its state.
            keep = {State.PUBLISHED.value: Deed.DISMISS, State.HIDDEN.value: Deed.RESTORE}.get(
                item.state, deed
            )
            actions.decide(user, item, number(version) or 0, keep if deed == Deed.APPROVE else deed, reason)
            done += 1
        except Refused as error:
            messages.error(request, f"#{number(pk)}: {error}")
    return back(request, "community:desk", _("Items handled: %(count)d.") % {"count": done} if done else "")


@for_moderators
def readers(request: HttpRequest, user: User) -> HttpResponse:
    text = request.GET.get("q", "")[:150].replace("\0", "")
    found = User.objects.filter(username__icontains=text).order_by("-date_joined")
    return render(request, "community/desk/readers.html", paged(request, found, PAGE) | {"text": text})


@for_moderators
def reader(request: HttpRequest, user: User, pk: int) -> HttpResponse:
    person = get_object_or_404(User, pk=pk)

    def act(given: dict[str, Any]) -> HttpResponse:
        match request.POST.get("do"):
            case Deed.SUSPEND:
                actions.suspend(user, person, given["reason"], given["days"])
            case Deed.REINSTATE:
                actions.reinstate(user, person, given["reason"])
            case Deed.SWEEP:
                actions.sweep(user, person, given["reason"])
            case Deed.UNSWEEP:
                actions.unsweep(user, person, given["reason"])
            case Deed.RESET:
                link = request.build_absolute_uri(password_link(user, person, given["reason"]))
                note = _("Give this link to the reader only. It works once, within three days.")
                return render(
                    request, "community/secret.html", {"secret": link, "note": note, "onward": request.path}
                )
            case _other:
                return redirect(request.path)
        return back(request, request.path, str(Deed(request.POST["do"]).label))

    written = waiting(user, "all").filter(author=person)
    return form_page(
        request,
        ReaderForm,
        act,
        heading=person.username,
        template="community/desk/reader.html",
        person=person,
        counts=[
            (state, State(state).label, n)
            for state, n in written.order_by("state").values_list("state").annotate(Count("pk"))
        ],
        is_swept=written.exclude(swept_from="").exists(),
        rows=Event.objects.filter(subject=person).select_related("actor", "subject").order_by("-pk")[:PAGE],
    )


@for_moderators
def tags(request: HttpRequest, user: User) -> HttpResponse:
    text = request.GET.get("q", "")[:100]
    uses = Count("taggings", filter=Q(taggings__in=visibility.readable(Tagging, user)))
    found = Tag.objects.filter(merged_into=None, key__contains=key_of(text)).annotate(uses=uses)
    shown = found.filter(Q(uses__gt=0) | Q(is_banned=True)).order_by("key")
    return render(request, "community/desk/tags.html", paged(request, shown, PAGE) | {"text": text})


@require_POST
@for_moderators
def change_tag(request: HttpRequest, user: User, pk: int) -> HttpResponse:
    tag, deed, reason = get_object_or_404(Tag, pk=pk), request.POST.get("do"), request.POST.get("reason", "")
    if deed in (Deed.BAN, Deed.UNBAN):
        ban_tag(user, tag, deed == Deed.BAN, reason)
    else:
        merge_tags(user, tag, request.POST.get("into", ""), reason)
    return back(request, "community:desk-tags", _("Saved."))


@for_moderators
def policy(request: HttpRequest, user: User) -> HttpResponse:
    def save(given: dict[str, Any]) -> HttpResponse:
        actions.set_policy(user, **given)
        return back(request, request.path, _("Saved."))

    return form_page(
        request,
        PolicyForm,
        save,
        heading=_("Policy"),
        initial=vars(Policy.current()),
        template="community/desk/policy.html",
    )


@for_moderators
def log(request: HttpRequest, user: User) -> HttpResponse:
    form = LogFilter(request.GET)
    form.is_valid()
    action, name = form.cleaned_data.get("action"), form.cleaned_data.get("user")
    found = Event.objects.filter(action__in=[action] if action else Deed.values).select_related(
        "actor", "subject"
    )
    if name:
        found = found.filter(Q(actor__username__iexact=name) | Q(subject__username__iexact=name))
    return render(
        request, "community/desk/log.html", paged(request, found.order_by("-pk"), 50) | {"form": form}
    )
