"""The forms of the moderation desk."""

from django import forms
from django.utils.translation import gettext_lazy as _

from community.contributions.forms import Form
from community.contributions.models import MAX_REASON, ContributionType
from community.moderation.models import AuditAction, PolicyMode

SHOW_CHOICES = [
    ("", _("To do")),
    ("held", _("Held")),
    ("reported", _("Reported")),
    ("hidden", _("Hidden")),
    ("published", _("Published")),
    ("all", _("Everything")),
]


class QueueFilter(Form):
    """A form that narrows the moderation queue."""

    show = forms.ChoiceField(label=_("Show"), choices=SHOW_CHOICES, required=False)
    sort = forms.ChoiceField(
        label=_("Type"), choices=[("", _("Everything")), *ContributionType.choices], required=False
    )
    user = forms.CharField(label=_("Username"), max_length=150, required=False)
    q = forms.CharField(label=_("Words"), max_length=100, required=False)
    item = forms.IntegerField(required=False, min_value=1, max_value=10**9, widget=forms.HiddenInput)


class LogFilter(Form):
    """A form that narrows the audit log."""

    action = forms.ChoiceField(
        label=_("Action"), choices=[("", _("Everything")), *AuditAction.choices], required=False
    )
    user = forms.CharField(label=_("Username"), max_length=150, required=False)


class ReaderForm(Form):
    """A form for the reason of a decision about a reader, and the length of a suspension."""

    reason = forms.CharField(
        label=_("Reason"), max_length=MAX_REASON, required=False, help_text=_("The writer will see it.")
    )
    days = forms.IntegerField(
        label=_("Days of suspension"),
        min_value=1,
        max_value=3650,
        required=False,
        help_text=_("Leave empty to suspend until further notice."),
    )


class PolicyForm(Form):
    """A form for the policy that decides which texts are held."""

    mode = forms.ChoiceField(label=_("New and edited texts"), choices=PolicyMode.choices)
    trusted_after = forms.IntegerField(
        label=_("Published texts after which a writer is no longer new"), min_value=1, max_value=100
    )
    most_links = forms.IntegerField(
        label=_("Hold a text with more links than this"), min_value=0, max_value=100
    )
    words = forms.CharField(
        label=_("Hold a text with any of these words"),
        help_text=_("One word or phrase a line. End a line with * to match longer words too."),
        max_length=20_000,
        required=False,
        widget=forms.Textarea({"rows": 8}),
    )
    version = forms.IntegerField(widget=forms.HiddenInput, min_value=0, max_value=10**9)
