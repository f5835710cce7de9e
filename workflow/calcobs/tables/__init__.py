"""From any file to a clean table in standard columns. It knows nothing of datasets.

Private: programs use the names that `calcobs` itself exports.
"""
