"""The forms for writing contributions and for reporting them."""

from typing import Any

from django import forms
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from community.contributions.models import MAX_REASON, MAX_TITLE


class Form(forms.Form):
    """The base of the community's forms. Its labels have no colon after them."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        kwargs.setdefault("label_suffix", "")
        super().__init__(*args, **kwargs)


class TextForm(Form):
    """A form for a comment or a forum post, with a honeypot field against spam."""

    # The action checks the length: `maxlength` would silently cut a pasted text.
    body = forms.CharField(
        label=_("Your text"),
        widget=forms.Textarea({"rows": 6}),
        help_text=format_lazy(
            "*{}*, **{}**, ||{}||, [[{}]]", _("italic"), _("bold"), _("spoiler"), _("Book title")
        ),
    )
    version = forms.IntegerField(required=False, widget=forms.HiddenInput)
    # The honeypot. People do not see it.
    website = forms.CharField(
        required=False, label=_("Leave this empty"), widget=forms.TextInput({"autocomplete": "off"})
    )

    def clean(self) -> None:
        if self.cleaned_data.get("website"):
            raise forms.ValidationError(_("This looked like automatic posting. Please send it again."))


class TitledForm(TextForm):
    """A form for a text with a title, such as a forum topic."""

    title = forms.CharField(label=_("Heading"), max_length=MAX_TITLE)
    field_order = ["title"]


class ListForm(TitledForm):
    """A form for a book list's title, optional description and publicity."""

    is_public = forms.BooleanField(required=False, label=_("Show this list to everyone"))

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["body"].required = False


class ArticleForm(TitledForm):
    """A form for a blog post, which may be saved as a draft."""

    is_public = forms.BooleanField(required=False, label=_("Publish (otherwise it is saved as a draft)"))

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["body"].widget.attrs["rows"] = 18


class ReasonForm(Form):
    """A form that asks why a reader reports a text."""

    reason = forms.CharField(label=_("Reason"), max_length=MAX_REASON, widget=forms.Textarea({"rows": 3}))
