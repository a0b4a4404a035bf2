"""Turn the tokens of a holdings statement into a `Statement`. docs/reading.md follows one through.

A statement says which parts of a periodical a library has: `1950-1970, manca 1955` is the years
1950 to 1970, lacking 1955. A run is a stretch from one unit (a year, a volume or an issue) to
another. A label is the words before a run, such as `manca` ("lacks"), and a remark the words after.

    statement := (segment | separator | "(" statement ")")*
    segment   := [label] run remark* | remark

`statement.read_statement` takes these steps, with a `Reader` that also gathers the diagnostics:

    segments     cuts the text into runs (read by `runs`) and the words around them (`phrase`)
    classify     decides what each run is there for: 1950-1970 is held, and 1955 is missing
    record       adds each to the `state`, and does what the other words say
    validate_runs, validate_holes    check that runs are in order, and contain what is lacking
    doubt_years  finds the years that any words which were not understood may change
"""
