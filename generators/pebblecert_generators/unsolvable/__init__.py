"""Lower bounds: the search for unsolvable configurations, and for their proofs."""
