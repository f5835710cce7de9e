"""Salys et al.: the discrete cracking model of ties."""
