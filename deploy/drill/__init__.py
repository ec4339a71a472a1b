"""The parts of the fault drills: see deploy/drills.py."""
