"""From text to a statement.

    statement := (item | section | ending | note | separator)*
    section   := keyword item (separator item)*          lac, manca, ind., suppl., microfilm:
    item      := run [qualifier]                         (lac.), mancante, in microfilm
    run       := [series] ["dal"] unit ["-" [unit ["-"]]]
    unit      := (volume | year | issues | date) (volume | issues | date | "=" unit)*
    issues    := caption span (("-" | ",") span)*
    date      := "(" calendar ")" | calendar

`lexer` and `phrases` make the tokens. `dates`, `numerals`, `units`, `runs`, `qualifiers`, `prose`
and `sections` each read one level of the grammar, by recursive descent.
"""
