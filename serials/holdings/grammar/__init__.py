"""From tokens to a statement, in the steps that docs/reading.md follows.

    statement := (segment | separator | "(" statement ")")*
    segment   := [label] run remark* | remark
    run       := [series] ["dal"] unit [("-" | "al") unit] ["-"]
    unit      := (volume | issues | date) (volume | issues | date | "=" unit)*
    issues    := caption span (("-" | ",") span)*
    date      := "(" calendar ")" | calendar

`dates`, `issues`, `units`, `runs` and `segments` each read one level, from a `Reader`. `wording`
says what a label or remark means, `roles` what a run is there for, and `filing` puts it there.
`doubt_reach` finds the years that the rest may change, and `statement` puts it together.
"""
