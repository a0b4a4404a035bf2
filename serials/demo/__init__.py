"""A small sample catalogue that shows every feature, in a database of its own."""

from serials.demo.sample import fill, sample_settings

__all__ = ["fill", "sample_settings"]
