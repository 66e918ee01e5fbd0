"""The monitoring report, the calculation workbook, and the pack that holds them."""
