"""Studies from Python, in memory.

Private: programs use the names that `calcobs` itself exports.
"""
