"""The linear program that bounds the unsolvable configurations of a case, and its cuts."""
