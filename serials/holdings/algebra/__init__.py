"""Set arithmetic on holdings statements: is it held, merge, subtract, split and edit.

A statement is a library's list of what it has of a periodical. The arithmetic would be simple if
every statement counted in the same terms. But one gives years (`1950-1959`), another volumes
(`1-20`), a third both, and a year may have any number of volumes. So most of the code here decides
how much can be said for certain, and says no more.

Start at an operation: `covers.py`, `merge.py`, `subtract.py`, `split.py` or `edit.py`. They rest on
`coverage.py`, which turns a statement into sets of positions (see `../positions.py`).

The words that the modules share:

    unit        a year, a volume or an issue: `4(1953)` is volume 4, of 1953
    run         an unbroken range of units: `1950-1959`, or the open `1950-`, which still goes on
    axis        a way to count units: by year, by volume, or by continuous issue number
    hole        a gap (held but incomplete: `lac 1955`) or a missing unit (not held: `manca 1955`)
    part        one run of a statement on one carrier, with the holes that fall in it
    carrier     what a run is held on: None for the printed original, or microfilm and the like
    anchor      a unit given with both number and year, `4(1953)`, which ties two axes together
    mixed       said of a run whose ends are in different terms: `1985-57(2004)`
    sequence    a stretch of numbering without a restart; a serial may go back to volume 1
    crowded     said of a numbering with several volumes in some year: `1(1950)-20(1959)`
"""
