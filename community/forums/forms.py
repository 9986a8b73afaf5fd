"""The moderators' forms for the forums."""

from django import forms
from django.utils.translation import gettext_lazy as _

from community.contributions.forms import Form
from community.contributions.models import MAX_REASON
from community.models import Board


class ArrangeForm(Form):
    """A form that pins, locks or moves a topic."""

    board = forms.ModelChoiceField(Board.objects.all(), label=_("Board"), empty_label=None)
    is_pinned = forms.BooleanField(required=False, label=_("Pinned"))
    is_locked = forms.BooleanField(required=False, label=_("Locked"))
    reason = forms.CharField(required=False, label=_("Reason"), max_length=MAX_REASON)
    version = forms.IntegerField(widget=forms.HiddenInput)


class BoardForm(Form):
    """A form for a board's name, description and place in the order of boards."""

    name = forms.CharField(label=_("Heading"), max_length=80)
    description = forms.CharField(required=False, label=_("Description"), max_length=200)
    position = forms.IntegerField(label=_("Order"), min_value=0, max_value=999)
