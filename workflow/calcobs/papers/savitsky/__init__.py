"""Savitsky, Babych and Drobyshynets: two-span beams under repeated load."""
