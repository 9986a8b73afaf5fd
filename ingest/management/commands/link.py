"""The `link` command, which proposes links to another dataset and records the decisions on them."""

import getpass
import json
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError

from graph.errors import TarinastoError
from graph.management.base import QuickCommand
from graph.runtime.database import migrate
from ingest.linking import decisions, proposals, reports
from ingest.linking.discovery import discover
from ingest.linking.grids import GRIDS
from ingest.linking.proposals import State
from ingest.linking.things import KINDS
from ingest.management.base import ProgressDisplay

DECISIONS = {"accept": decisions.accept, "reject": decisions.reject, "undo": decisions.undo}


class Command(QuickCommand):
    help = (
        "Propose links to another dataset, and accept or reject them. "
        "The dataset is an RDF file or a GeoNames dump, with places, people or concepts."
    )

    def add_arguments(self, parser: ArgumentParser) -> None:
        task = parser.add_mutually_exclusive_group()
        task.add_argument("file", nargs="?", type=Path, metavar="FILE")
        states = [state.value for state in State]
        task.add_argument("--list", nargs="?", const="pending", choices=states, help="show proposed links")
        task.add_argument("--accept", nargs="+", metavar="ID", help="add these links to the catalogue")
        task.add_argument("--reject", nargs="+", metavar="ID", help="never propose these again")
        task.add_argument("--undo", nargs="+", metavar="ID", help="take back the decisions on these")
        parser.add_argument(
            "--accept-certain", action="store_true", help="accept the certain links of FILE, or all that wait"
        )
        parser.add_argument("--kind", choices=KINDS, help="only this kind of thing")
        parser.add_argument("--grid", choices=GRIDS, help="the national grid that FILE's positions are in")
        parser.add_argument("--by", metavar="NAME", help="who decides; the login name by default")
        parser.add_argument(
            "--dry-run", action="store_true", help="show what FILE proposes, and keep nothing"
        )
        parser.add_argument("--report", type=Path, metavar="FILE", help="write the links to FILE, as JSON")

    def handle(self, *args: Any, **options: Any) -> None:
        path = options["file"]
        report_path = options["report"]
        is_decision = any(options[name] for name in DECISIONS)
        if options["dry_run"] and not path:
            raise CommandError("--dry-run goes with a FILE.")
        if options["grid"] and not path:
            raise CommandError("--grid goes with a FILE.")
        if options["accept_certain"] and (is_decision or options["list"]):
            raise CommandError("--accept-certain goes with a FILE, or alone.")
        if path and report_path and report_path.resolve() == path.resolve():
            raise CommandError(f"The report would overwrite {report_path}, which is to be read.")
        report: dict[str, object] = {"dry_run": options["dry_run"], "error": None, "links": []}
        _write_report(report_path, report)  # Fail before the work, if the report cannot be written.
        migrate()
        try:
            links = self.run(options, report)
            if report_path:
                report["links"] = [reports.as_dict(each) for each in links]
        except (TarinastoError, OSError) as error:
            report["error"] = str(error)
            raise CommandError(error) from error
        finally:
            _write_report(report_path, report)

    def run(self, options: dict[str, Any], report: dict[str, object]) -> list[proposals.Proposal]:
        """Do what the options ask, add the facts of any search to `report`, and return the links."""
        kind = KINDS.get(options["kind"])
        for name, decide in DECISIONS.items():
            if options[name]:
                return self.show(decide(options[name], _decider(options)))
        accept_certain_now = options["accept_certain"] and not options["dry_run"]
        if accept_certain_now:
            decisions.check_writable()
        if options["file"]:
            display = ProgressDisplay()
            with display.bars:
                found = discover(
                    options["file"], kind, grid=options["grid"], dry_run=options["dry_run"], say=display.say
                )
            report |= reports.summary_as_dict(found)
            links = self.show(found.proposals) if options["dry_run"] else found.proposals
            self.stdout.write("\n".join(reports.summary_lines(found, dry_run=options["dry_run"])))
        else:
            links = list(proposals.in_state(State(options["list"] or "pending"), kind))
            if not accept_certain_now:
                self.show(links)
        if accept_certain_now:
            accepted = {each.id: each for each in decisions.accept_certain(links, _decider(options))}
            links = [accepted.get(each.id, each) for each in links]
            self.stdout.write(f"Accepted: {len(accepted):,}. Left to decide: {len(links) - len(accepted):,}.")
        return links

    def show(self, links: list[proposals.Proposal]) -> list[proposals.Proposal]:
        """Print the links, and return them."""
        self.stdout.write("\n".join(map(reports.as_line, links)) or "No links.")
        return links


def _decider(options: dict[str, Any]) -> str:
    try:
        return options["by"] or getpass.getuser()
    except (KeyError, OSError) as error:
        raise CommandError("This account has no name. Say who decides with --by.") from error


def _write_report(path: Path | None, report: dict[str, object]) -> None:
    try:
        if path:
            path.write_text(json.dumps(report, ensure_ascii=False, indent=1), "utf-8", errors="replace")
    except OSError as error:
        raise CommandError(f"The report cannot be written to {path}: {error.strerror}.") from error
