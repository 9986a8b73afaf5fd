"""The Django project: settings, URLs, the home page, the server, backups and the `tarinasto` command."""
