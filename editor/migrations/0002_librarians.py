from typing import Any

from django.db import migrations


def let_librarians_catalogue(apps: Any, schema_editor: Any) -> None:
    """The group may be older than the permission, and Django makes permissions only after migrating."""
    if group := apps.get_model("auth.Group").objects.filter(name="Librarians").first():
        types = apps.get_model("contenttypes.ContentType").objects
        permission, _ = apps.get_model("auth.Permission").objects.get_or_create(
            content_type=types.get_or_create(app_label="editor", model="note")[0],
            codename="catalogue",
            defaults={"name": "Can edit the catalogue"},
        )
        group.permissions.add(permission)


class Migration(migrations.Migration):
    dependencies = [("editor", "0001_initial"), ("contenttypes", "0002_remove_content_type_name")]
    operations = [migrations.RunPython(let_librarians_catalogue, migrations.RunPython.noop)]
