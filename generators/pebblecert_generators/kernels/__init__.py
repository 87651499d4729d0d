"""What compiled code shares. Importing this package, or `distances`, does not load numba."""

import threading

compiling = threading.Event()  # set while a kernel is being compiled, and not while one is loaded
