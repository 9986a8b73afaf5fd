"""One change of the catalogue: the permission, a draft, its rules, and its row in the history."""

import logging
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import product
from typing import Any

from django.core.exceptions import PermissionDenied
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from editor import access
from editor.errors import EditRefused
from editor.overrides import database, removals
from editor.overrides.apply import enforce
from editor.overrides.database import ANY, Key, Ledger, Rule
from editor.overrides.history import Action, Body, History, Line
from editor.overrides.survivors import lend_covers
from editor.overrides.things import IDENTITY, Things
from graph import vocabulary as v
from graph.errors import Busy, Lost, StoreError
from graph.rdf.terms import Statement, Term, Text, digest, serialise
from graph.runtime import disk
from graph.snapshots import auto_repair, writer
from graph.snapshots.draft import Draft
from web.views import localized_catalogue

logger = logging.getLogger(__name__)

# How long a save waits for other writers, in seconds.
MAX_WAIT_SECONDS = 5.0
MAX_COMMENT = 300
DISK_FULL = gettext_lazy("The server's disk is full, so nothing was saved. Try again once there is room.")
# What is said with these must hold even after a merge has been reverted.
_BETWEEN_THINGS = (*IDENTITY, v.HAS_EDITION)


def key_of(statement: Statement) -> Key:
    """Return a statement as the rules name it."""
    return Key(statement[0], statement[1], serialise(statement[2]))


class Edit:
    """One change in the making. Say what to add and remove, and then call `record`.

    `localized` is the catalogue as it was before this change. No other writer can get in between.
    """

    def __init__(self, draft: Draft, ledger: Ledger, author: str) -> None:
        self.draft = draft
        self.ledger = ledger
        self.author = author
        self.localized = localized_catalogue()
        self.history = History(ledger)
        self.number = self.history.next_number()
        self.body = Body()
        self.is_recorded = False
        self._wishes: dict[Key, bool] = {}
        self._shared: set[Key] = set()

    def current_iri(self, iri: str) -> str:
        """The thing's IRI, which a merge may have changed since a page was drawn."""
        entry = self.localized.find(digest(iri))
        return entry.iri if entry else iri

    def add(self, statements: Iterable[Statement]) -> None:
        """Add statements, which stay whatever later imports say."""
        self._wishes.update((key_of(statement), True) for statement in statements)

    def share(self, statements: Iterable[Statement]) -> None:
        """Describe a date, a numbered part or a borrowed concept. A revert leaves it, for others' use."""
        self._shared.update(map(key_of, statements))

    def remove(self, subject: str, predicate: str, value: Term) -> None:
        """Remove a statement, under whichever of their IRIs its things are stated.

        The rule is on the subject alone, so that what was merged into it gets its own back when they part.
        """
        expand = self.localized.directory.aliases.expand
        values: Sequence[Term] = [value] if isinstance(value, Text) else expand([value])
        subjects = expand([subject]) if predicate in _BETWEEN_THINGS else [subject]
        for iri, each in product(subjects, values):
            self._wishes.setdefault(key_of((iri, predicate, each)), False)

    def remove_exactly(self, statement: Statement) -> None:
        """Remove just this statement, and not those about the same things under other IRIs."""
        self._wishes[key_of(statement)] = False

    def hold(self, subject: str, predicate: str, language: str | None = None) -> None:
        """Keep out of a field all that this change does not add to it: in one language, or in any."""
        self._wishes[Key(subject, predicate, ANY if language is None else removals.slot(language))] = False

    def add_to_diff(
        self, thing: str, field: str, *, came: bool = True, link: str = "", text: str = ""
    ) -> None:
        """Add a line to the diff."""
        ref = self.localized.ref
        self.body.lines.append(Line(thing, ref(thing).name, field, came, link, link and ref(link).name, text))

    def set_rule(self, key: Key, rule: Rule | None) -> None:
        """Change a rule, and note the step for a revert."""
        self.body.rules.append((key, self.ledger.rule(key), rule))
        self.ledger.set_rule(key, rule)

    def record(
        self, action: Action, subject: str, label: str = "", comment: str = "", reverts: int | None = None
    ) -> None:
        """Make the change in the draft. It is published when the `with` block ends."""
        label = label or self.localized.ref(subject).name
        things = Things(self.draft.store, self.ledger)
        things.load(key.subject for key in self._wishes)
        bars = (key for key, adds in self._wishes.items() if not adds and key.predicate not in IDENTITY)
        memories = removals.remember(things, [key for key in bars if not removals.is_slot(key.value)])
        for key, adds in self._wishes.items():
            self.set_rule(
                key, Rule(adds, self.number, things[key.subject].is_described, memories.get(key, ""))
            )
        for key in self._shared:
            if not self.ledger.rule(key):
                self.ledger.set_rule(key, Rule(True, self.number, False))
        keys = (*self._shared, *(step[0] for step in self.body.rules))
        enforce(self.draft, self.ledger, {key[0] for key in keys})
        if any(key[1] in (v.COVER, *IDENTITY) for key in keys):
            enforce(self.draft, self.ledger, lend_covers(self.draft, self.ledger))
        self.history.add(self.author, action, subject, label, comment[:MAX_COMMENT], self.body, reverts)
        self.is_recorded = True


@contextmanager
def edit_catalogue(user: Any) -> Iterator[Edit]:
    """Check the user's permission, and give an Edit. It is published if `record` was called.

    Raises EditRefused, with a message for the librarian, if the catalogue cannot be changed now.
    """
    if not access.may_catalogue(user):
        raise PermissionDenied
    if access.is_read_only():
        raise EditRefused(access.READ_ONLY, 403)
    try:
        with writer.drafting(patience=MAX_WAIT_SECONDS) as draft:
            with database.open_for_writing(draft.folder) as ledger:
                edit = Edit(draft, ledger, user.get_username())
                yield edit
            if edit.is_recorded:
                writer.publish(draft, hurry=True)
    except Busy:
        message = _("An import is changing the catalogue, so nothing was saved yet. Try again in a moment.")
        raise EditRefused(message, 503) from None
    except (EditRefused, PermissionDenied):
        raise
    except Exception as error:
        if refusal := _refusal(error):
            logger.warning("A change was not saved: %s", error)
            raise refusal from error
        raise


def _refusal(error: Exception) -> EditRefused | None:
    if disk.is_full(error):
        return EditRefused(DISK_FULL, 507)
    if isinstance(error, Lost):
        message = _("The catalogue's files are damaged, so nothing was saved. Tell the administrator.")
        return EditRefused(message, 503)
    if auto_repair.may_be_caused_by_damage(error):
        auto_repair.start_repair()
    elif not isinstance(error, StoreError):
        return None
    return EditRefused(_("The triple store did not take the change. Try again in a moment."), 503)
