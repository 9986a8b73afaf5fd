"""What `tarinasto --help` prints: the portal's own commands, without the fifty of Django and its apps."""

from django.core.management import ManagementUtility

# A command's line is the first sentence of its `help`. A test checks that none of ours is left out.
GROUPS = {
    "Run the portal": ("serve", "librarian", "encode"),
    "Import records": ("ingest", "harvest", "imports", "undo", "reconvert"),
    "Merge and link": ("pairs", "link"),
    "Publish open data": ("sources", "export", "dumps"),
    "Back up and repair": ("backup", "restore", "doctor", "reindex", "rebuild_index"),
}


class CommandLine(ManagementUtility):
    """Django's command line with a shorter main help. Every command still runs, listed or not."""

    def main_help_text(self, commands_only: bool = False) -> str:
        if commands_only:
            return super().main_help_text(commands_only=True)
        width = max(len(name) for names in GROUPS.values() for name in names)
        lines = [f"Usage: {self.prog_name} COMMAND [OPTIONS]"]
        for heading, names in GROUPS.items():
            lines += ["", f"{heading}:"]
            lines += [f"  {name:{width}}  {self._summary(name)}" for name in names]
        lines += [
            "",
            f"For a command's options, run: {self.prog_name} help COMMAND",
            "Django's own commands, such as migrate and changepassword, run too.",
            f"For the names of all commands, run: {self.prog_name} help --commands",
        ]
        return "\n".join(lines)

    def _summary(self, name: str) -> str:
        first_sentence = " ".join(self.fetch_command(name).help.split()).partition(". ")[0]
        return first_sentence.removesuffix(".") + "."
