"""The union list as it is published: every title, with the years that each library holds.

`content` decides what it says. `html` lays that out as one page, and `pdf` as a book, with the help
of `typesetting` (fonts and line breaks) and `pages` (columns and running heads).
"""
