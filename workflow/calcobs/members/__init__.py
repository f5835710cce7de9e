"""The kinds of member. Each built-in kind is one folder, and the rest asks its record.

`kinds.member_named` gives the record of any kind, including a user's own.
"""
