from typing import Any

from django.core.management.base import BaseCommand, CommandError

from portal.doctor.checks import CHECKS, examine
from portal.doctor.findings import Level


class Command(BaseCommand):
    help = "Say what is wrong with this installation, and how to mend it. Changes nothing."
    # They are one of its own checks, and must not keep the others from running.
    requires_system_checks = []

    def handle(self, *args: Any, **options: Any) -> None:
        width, faults = max(map(len, CHECKS)), []
        for name, finding in examine():
            self.stdout.write(f"{finding.level:5}  {name:{width}}  {finding.text}")
            self.stdout.flush()
            if finding.level is Level.FAULT:
                faults.append(name)
        if faults:
            raise CommandError(f"Mend these: {', '.join(faults)}.")
