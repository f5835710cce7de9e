"""Ties: members in concentric tension."""
