from django.forms.renderers import TemplatesSetting


class FormRenderer(TemplatesSetting):
    """Makes a plain `{{ form }}` look like the rest of Husk."""

    form_template_name = "components/form.html"
    field_template_name = "components/field.html"
