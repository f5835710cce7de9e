"""`calcobs add`: from a user's own files to a dataset."""
