"""The mathematics of docs/format.md, in its order and with its letters.

`definitions` comes first, then a file for each rule. `upper_bounds` and `claim` put the rules
together. Everything here is a whole number, and a failed test raises a `Fault`. Labels, fractions,
sentences and limits on work belong to the folder above, from which nothing is imported.
"""
