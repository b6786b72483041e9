"""What a whole wall adds to the report and to the workbook."""
