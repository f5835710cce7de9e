"""The figures of a report. Most modules here import Matplotlib, so import them late."""
