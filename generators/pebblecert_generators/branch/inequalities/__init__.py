"""Strategies with moves, top-ups and relays, and the search for one that a point violates."""
