"""Girdžius et al. (2011): the curvature of cracked beams."""
