#!/usr/bin/env python3
"""The `depot` command, run from a checkout."""

from depot.cli import main

if __name__ == "__main__":
    main()
