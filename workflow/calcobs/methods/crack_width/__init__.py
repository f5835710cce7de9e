"""Crack widths of beams and ties by the codes."""
