"""Beams: members in bending, on one span or two."""
