"""What a reader sees of the results: sentences, tables, figures, documents and the page.

`results` reads a study's statistics. `text`, `tables` and `figures` present them, and `documents`
and `page` put those together. Private: programs use the names that `calcobs` itself exports.
"""
