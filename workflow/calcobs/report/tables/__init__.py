"""The tables of a report, as finished text that any format can print."""
