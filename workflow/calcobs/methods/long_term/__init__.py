"""Deflection of beams under a sustained load."""
