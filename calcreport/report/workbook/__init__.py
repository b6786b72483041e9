"""The calculation as an Excel workbook."""
