"""From a request to a result. Generators run in workers, and what they hand back is checked here.

request, result   what a user asks for, and gets
pipeline          the phases of a search, in order
run               its roots, clock, notes and jobs
roots             the orbits, and the proofs that need no search
incumbents        the best proofs so far, as the parts that `proofs` defines
certificate       what they add up to
trees             a generator over every root
schedule          which bound to try next, and who gets the next free worker
attempt, pieces   one proof by cases, and the pieces that it is made of
lower             the search for unsolvable configurations
task              one call of either of those two searches
shortening        the last phase of --short
checkpoint        what a later run can go on from; `resuming` does the same with an output file
plugins, jobs     a generator as the caller knows it, and as a worker runs it
"""
