"""What is made of text, tables and figures: documents, the workbook and terminal output."""
