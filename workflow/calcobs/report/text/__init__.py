"""The sentences of a report: the answer, its limits, and the paragraph for a paper."""
