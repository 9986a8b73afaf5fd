#!/usr/bin/env python3
"""Run the `tarinasto` command from a checkout, as in any Django project."""

from portal.cli import main

if __name__ == "__main__":
    main()
