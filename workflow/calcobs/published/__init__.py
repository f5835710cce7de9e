"""A study's results beside those that a paper prints, and the verdict on each printed number."""
