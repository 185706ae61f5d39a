"""Rows of cells from an .xlsx, .xls or .ods workbook.

python-calamine decodes the values. But it blanks error cells, and it takes memory for a sheet's
whole rectangle, ending the process if there is none. So each format's module first looks through
the sheet, and hands over only a compact copy.
"""

from .read import read_sheet

__all__ = ["read_sheet"]
