"""The tree of cases: splitting them, closing them, and writing them down."""
