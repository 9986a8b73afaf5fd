"""`tarinasto librarian`: makes and unmakes librarians."""

import sys
from argparse import ArgumentParser
from getpass import getpass
from typing import Any

from allauth.account.adapter import get_adapter
from allauth.account.models import EmailAddress
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.core.management.base import CommandError
from django.core.validators import validate_email
from django.db import transaction
from django.utils import translation

from community.accounts.roles import PERMISSIONS, set_role
from community.models import User
from graph.management.base import QuickCommand
from graph.runtime.database import migrate


class Command(QuickCommand):
    """Gives an account a librarian's permissions or takes them away, and creates the account if asked to."""

    help = "Make a librarian: a new account, or an existing reader's."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name", help="the username")
        parser.add_argument("--email", help="make a new account with this address; the password is asked for")
        role = parser.add_mutually_exclusive_group()
        role.add_argument("--only", nargs="+", choices=PERMISSIONS, help="give these permissions, not all")
        role.add_argument("--remove", action="store_true", help="make the librarian a reader again")

    @translation.override("en")
    def handle(
        self, *args: Any, name: str, email: str | None, only: list[str] | None, remove: bool, **options: Any
    ) -> None:
        migrate()
        user = User.objects.filter(username__iexact=name).first()
        if user and email:
            # Anyone may have signed up under the name that the operator had in mind.
            raise CommandError(
                f"{user} exists already, with the address {user.email}. To promote it, leave out --email."
            )
        if not user:
            if not email or remove:
                raise CommandError(f"There is no account called {name}. To make one, give --email.")
            try:
                user = self.create_user(name, email.lower())
            except ValidationError as error:
                raise CommandError(" ".join(error.messages)) from None
        set_role(user, [] if remove else only)
        self.stdout.write(f"{user} is now a {'reader' if remove else 'librarian'}.")

    def create_user(self, name: str, email: str) -> User:
        """Create an account with a verified address. The password comes from a prompt or standard input."""
        validate_email(email)
        if EmailAddress.objects.filter(email=email).exists():
            raise CommandError(f"Another account has the address {email}.")
        user = User(username=get_adapter().clean_username(name), email=email)
        password = getpass() if sys.stdin.isatty() else sys.stdin.readline().rstrip("\r\n")
        if sys.stdin.isatty() and password != getpass("Again: "):
            raise CommandError("The passwords differ.")
        validate_password(password, user)
        user.set_password(password)
        with transaction.atomic():
            user.save()
            EmailAddress.objects.create(user=user, email=email, primary=True, verified=True)
        return user
