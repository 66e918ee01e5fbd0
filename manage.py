#!/usr/bin/env python
"""Django's own command line. `husk manage` does the same and starts the embedded database first."""

import os
import sys

if __name__ == "__main__":
    from django.core.management import execute_from_command_line

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    execute_from_command_line(sys.argv)
