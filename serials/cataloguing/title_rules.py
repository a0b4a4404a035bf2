"""The reasons that can be given for calling a change of title major or minor."""

from serials.codes import Code


class TitleRule(Code):
    """The rule that decided a comparison. The message `title-rule/<value>` explains it."""

    IDENTICAL = "identical"

    # Minor changes
    NOT_THE_TITLE_PROPER = "not-the-title-proper"
    PUNCTUATION = "punctuation"
    CONNECTIVES = "connectives"
    SPELLING = "spelling"
    NUMERALS = "numerals"
    INFLECTION = "inflection"
    ABBREVIATION = "abbreviation"
    WORD_DIVISION = "word-division"
    ACRONYM_FOR_WORDS = "acronym-for-words"
    PUBLICATION_TYPE = "publication-type"
    COVERAGE = "coverage"
    AFTER_FIFTH_WORD = "after-fifth-word"

    # A person must decide
    POSSIBLE_SPELLING = "possible-spelling"

    # Major changes
    WHOLE_TITLE = "whole-title"
    WORDS = "words"
    WORD_ORDER = "word-order"
    SECTION = "section"
    ACRONYM = "acronym"
    BODY_NAME = "body-name"
    LANGUAGE = "language"
