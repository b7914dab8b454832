"""The experiments that jobs/reproduce.py runs."""
