from typing import Any

from django.core.management import call_command
from django.db import migrations


def prepare(apps: Any, editor: Any) -> None:
    call_command("createcachetable", database=editor.connection.alias, verbosity=0)
    boards = [
        ("Books and reading", "What are you reading, and what did you think of it?"),
        ("Help me find a book", "Ask for a tip, or for a book whose name you forgot."),
    ]
    for position, (name, description) in enumerate(boards):
        apps.get_model("community", "Board").objects.get_or_create(
            name=name, description=description, position=position
        )


class Migration(migrations.Migration):
    dependencies = [("community", "0001_initial")]
    operations = [migrations.RunPython(prepare, migrations.RunPython.noop)]
