"""Atutis: the capacity of beams prestressed with FRP tendons."""
