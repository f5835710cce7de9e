"""The shear capacity of beams. docs/shear.md has the conventions that these methods share."""
