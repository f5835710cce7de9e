"""Handing a study or a dataset to someone else: packing, verifying and receiving archives.

Private: programs use the commands `pack`, `verify` and `add`.
"""
