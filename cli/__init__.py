"""The graphsack command, one file a subcommand."""
