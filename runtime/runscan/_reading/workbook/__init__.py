"""Rows of cells from an .xlsx, .xls or .ods workbook."""

from .read import read_sheet

__all__ = ["read_sheet"]
