"""report.html: one page for a whole run, with its templates and scripts."""
