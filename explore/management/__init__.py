"""The command line of the explore app."""
