"""The railway: one package for each subject."""

import sys

from operations.moved import OldPaths

# First in line, or a moved package's files would be loaded a second time under their old names.
sys.meta_path.insert(0, OldPaths())
