"""The reasons that can be given for calling a change of title major or minor.

After a major change a serial needs a new catalogue record, and after a minor one it keeps the one
it has. `comparison.compare_titles` decides. Each rule has an example of an old and a new title.
"""

from serials.codes import Code


class TitleRule(Code):
    """The rule that decided a comparison. The message `title-rule/<value>` explains it."""

    IDENTICAL = "identical"

    # Minor changes
    NOT_THE_TITLE_PROPER = "not-the-title-proper"
    """Only what follows the main title changes: `Nature : a journal`, `Nature : a weekly`."""
    PUNCTUATION = "punctuation"
    """`Art, today`, `Art today`"""
    CONNECTIVES = "connectives"
    """`Journal of physics`, `Journal for physics`"""
    SPELLING = "spelling"
    """`Labour history`, `Labor history`"""
    NUMERALS = "numerals"
    """`XX century`, `Twentieth century`"""
    INFLECTION = "inflection"
    """`Film study`, `Film studies`"""
    ABBREVIATION = "abbreviation"
    """`Chem. letters`, `Chemistry letters`"""
    WORD_DIVISION = "word-division"
    """`Year book`, `Yearbook`"""
    ACRONYM_FOR_WORDS = "acronym-for-words"
    """`British medical journal`, `BMJ`"""
    PUBLICATION_TYPE = "publication-type"
    """`Time`, `Time magazine`"""
    COVERAGE = "coverage"
    """`Report`, `Report for the year`"""
    AFTER_FIFTH_WORD = "after-fifth-word"
    """The first five words stay as they were."""

    # A person must decide
    POSSIBLE_SPELLING = "possible-spelling"
    """`Aluminium news`, `Aluminum news`"""

    # Major changes
    WHOLE_TITLE = "whole-title"
    """`Nature`, `Science`"""
    WORDS = "words"
    """`Modern art`, `Modern music`"""
    WORD_ORDER = "word-order"
    """`Art and design`, `Design and art`"""
    SECTION = "section"
    """`Physics. Part A`, `Physics. Part B`"""
    ACRONYM = "acronym"
    """`IBM news`, `ICL news`"""
    BODY_NAME = "body-name"
    """The issuing body changes: `Annals / Royal Society`, `Annals / British Academy`."""
    LANGUAGE = "language"
    """`Storia = History`, `History`"""
