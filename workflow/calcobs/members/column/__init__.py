"""Columns: members in compression, with or without bending."""
