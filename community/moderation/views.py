"""The pages of the moderation desk."""

from typing import Any

from django.contrib import messages
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from community import visibility
from community.accounts.actions import password_link
from community.errors import Conflict, Refused
from community.models import Event, Policy, State, Tag, Tagging, User
from community.moderation import actions
from community.moderation.forms import LogFilter, PolicyForm, QueueFilter, ReaderForm
from community.moderation.models import AuditAction
from community.moderation.queue import filtered_queue, queue_rows, queued_contributions
from community.tags.actions import ban_tag, merge_tags
from community.tags.queries import tag_key
from community.view_helpers import form_page, moderator_required, paginate, parse_number, redirect_back

PAGE_SIZE = 30
# Approving a mixed selection lets each item stand, by the decision that suits its state.
_APPROVAL_BY_STATE: dict[str, str] = {State.PUBLISHED: AuditAction.DISMISS, State.HIDDEN: AuditAction.RESTORE}


@moderator_required
def queue(request: HttpRequest, user: User) -> HttpResponse:
    """Show a page of the moderation queue, with its filters."""
    form = QueueFilter(request.GET)
    # An invalid filter is ignored: it is just missing from the cleaned data.
    form.is_valid()
    context = paginate(request, filtered_queue(user, **form.cleaned_data), PAGE_SIZE)
    # A decision returns to the same filters but not to the page number, since it may empty that page.
    query = request.GET.copy()
    query.pop("page", None)
    context |= {
        "rows": queue_rows(user, context["rows"]),
        "form": form,
        "next": f"{request.path}?{query.urlencode()}",
    }
    return render(request, "community/desk/queue.html", context)


@require_POST
@moderator_required
def decide(request: HttpRequest, user: User) -> HttpResponse:
    """Apply a decision from the queue to one item or to the ticked ones, and report any that fail.

    The pressed button's value is `ACTION` for the ticked items, or `ACTION:ID:VERSION` for its own item.
    """
    action, _colon, single_item = request.POST.get("do", "").partition(":")
    chosen = [single_item] if single_item else request.POST.getlist("items")[:PAGE_SIZE]
    if action not in actions.DECISIONS or not chosen:
        messages.error(request, _("Tick at least one item."))
        return redirect_back(request, "community:desk")
    done = 0
    for choice in chosen:
        pk, _colon, version = choice.partition(":")
        item = queued_contributions(user, "all").filter(pk=parse_number(pk) or 0).first()
        reason = request.POST.get(f"reason-{pk}", "").strip() or request.POST.get("reason", "")
        try:
            if not item:
                raise Conflict(_("Someone changed this a moment ago. Check it, and try again."))
            decision = _APPROVAL_BY_STATE.get(item.state, action) if action == AuditAction.APPROVE else action
            actions.decide(user, item, parse_number(version) or 0, decision, reason)
            done += 1
        except Refused as error:
            messages.error(request, f"#{parse_number(pk)}: {error}")
    message = _("Items handled: %(count)d.") % {"count": done} if done else ""
    return redirect_back(request, "community:desk", message)


@moderator_required
def readers(request: HttpRequest, user: User) -> HttpResponse:
    """List the accounts whose username contains `?q=`, the newest first."""
    text = request.GET.get("q", "")[:150].replace("\0", "")
    users = User.objects.filter(username__icontains=text).order_by("-date_joined")
    return render(
        request, "community/desk/readers.html", paginate(request, users, PAGE_SIZE) | {"text": text}
    )


@moderator_required
def reader(request: HttpRequest, user: User, pk: int) -> HttpResponse:
    """Show a reader's history, and suspend them, hide their writing, undo either, or make a password link."""
    person = get_object_or_404(User, pk=pk)

    def act(data: dict[str, Any]) -> HttpResponse:
        match request.POST.get("do"):
            case AuditAction.SUSPEND:
                actions.suspend(user, person, data["reason"], data["days"])
            case AuditAction.REINSTATE:
                actions.reinstate(user, person, data["reason"])
            case AuditAction.HIDE_ALL:
                actions.hide_all_writing(user, person, data["reason"])
            case AuditAction.RESTORE_ALL:
                actions.restore_all_writing(user, person, data["reason"])
            case AuditAction.PASSWORD_LINK:
                link = request.build_absolute_uri(password_link(user, person, data["reason"]))
                note = _("Give this link to the reader only. It works once, within three days.")
                context = {"secret": link, "note": note, "done_url": request.path}
                return render(request, "community/secret.html", context)
            case _other:
                return redirect(request.path)
        return redirect_back(request, request.path, str(AuditAction(request.POST["do"]).label))

    written = queued_contributions(user, "all").filter(author=person)
    counts_by_state = written.order_by("state").values_list("state").annotate(Count("pk"))
    return form_page(
        request,
        ReaderForm,
        act,
        heading=person.username,
        template="community/desk/reader.html",
        person=person,
        counts=[(state, State(state).label, count) for state, count in counts_by_state],
        can_restore_all=written.exclude(swept_from="").exists(),
        rows=Event.objects.filter(subject=person)
        .select_related("actor", "subject")
        .order_by("-pk")[:PAGE_SIZE],
    )


@moderator_required
def tags(request: HttpRequest, user: User) -> HttpResponse:
    """List the tags that are in use or banned, with forms to merge, ban and allow them."""
    text = request.GET.get("q", "")[:100]
    uses = Count("taggings", filter=Q(taggings__in=visibility.readable(Tagging, user)))
    matching = Tag.objects.filter(merged_into=None, key__contains=tag_key(text)).annotate(uses=uses)
    used_or_banned = matching.filter(Q(uses__gt=0) | Q(is_banned=True)).order_by("key")
    return render(
        request, "community/desk/tags.html", paginate(request, used_or_banned, PAGE_SIZE) | {"text": text}
    )


@require_POST
@moderator_required
def change_tag(request: HttpRequest, user: User, pk: int) -> HttpResponse:
    """Ban, allow or merge a tag, according to the pressed button."""
    tag = get_object_or_404(Tag, pk=pk)
    action = request.POST.get("do")
    reason = request.POST.get("reason", "")
    if action in (AuditAction.BAN, AuditAction.UNBAN):
        ban_tag(user, tag, action == AuditAction.BAN, reason)
    else:
        merge_tags(user, tag, request.POST.get("into", ""), reason)
    return redirect_back(request, "community:desk-tags", _("Saved."))


@moderator_required
def policy(request: HttpRequest, user: User) -> HttpResponse:
    """Show the moderation policy's form, and save it."""

    def save(data: dict[str, Any]) -> HttpResponse:
        actions.set_policy(user, **data)
        return redirect_back(request, request.path, _("Saved."))

    return form_page(
        request,
        PolicyForm,
        save,
        heading=_("Policy"),
        initial=vars(Policy.current()),
        template="community/desk/policy.html",
    )


@moderator_required
def log(request: HttpRequest, user: User) -> HttpResponse:
    """Show the audit log of librarians' actions, the newest first."""
    form = LogFilter(request.GET)
    form.is_valid()
    action = form.cleaned_data.get("action")
    events = Event.objects.filter(action__in=[action] if action else AuditAction.values)
    if name := form.cleaned_data.get("user"):
        events = events.filter(Q(actor__username__iexact=name) | Q(subject__username__iexact=name))
    events = events.select_related("actor", "subject").order_by("-pk")
    return render(request, "community/desk/log.html", paginate(request, events, 50) | {"form": form})
