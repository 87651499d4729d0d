"""Strategies as written -> their faults, their repairs, and what the checker accepts of them."""
