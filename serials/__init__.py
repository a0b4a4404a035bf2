"""Periodicals and their holdings, for Italian libraries."""

__version__ = "0.1.0"
