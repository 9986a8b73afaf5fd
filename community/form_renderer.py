"""The portal's form renderer, which the FORM_RENDERER setting names."""

from django.forms.renderers import TemplatesSetting


class FormRenderer(TemplatesSetting):
    """A renderer that gives `{{ form }}` the portal's markup, in allauth's forms as well as ours."""

    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"
