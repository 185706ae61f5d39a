"""Rows of cells from an .xlsx, .xls or .ods workbook."""

from .choose_sheet import read_sheet

__all__ = ["read_sheet"]
