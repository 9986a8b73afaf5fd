"""The `doctor` command."""

from typing import Any

from django.core.management.base import BaseCommand, CommandError

from portal.doctor.checks import CHECKS, run_checks
from portal.doctor.findings import Level


class Command(BaseCommand):
    """Prints a line for each check, and fails if any found a fault."""

    help = "Say what is wrong with this installation, and how to fix it. Changes nothing."
    # Django's system checks are one of the doctor's own, and must not keep the others from running.
    requires_system_checks = []

    def handle(self, *args: Any, **options: Any) -> None:
        width = max(map(len, CHECKS))
        faults = []
        for name, finding in run_checks():
            self.stdout.write(f"{finding.level:5}  {name:{width}}  {finding.text}")
            self.stdout.flush()
            if finding.level is Level.FAULT:
                faults.append(name)
        if faults:
            raise CommandError(f"Mend these: {', '.join(faults)}.")
