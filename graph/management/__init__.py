"""The `reindex` command, and a base class for the commands of all apps."""
