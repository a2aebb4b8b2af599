"""Limits on input, far above real use. Readers test them before they allocate."""

MAX_ITEMS = 10**7
MAX_EDGES = 5 * 10**7
MAX_FILE_BYTES = 2**30
MAX_NESTING = 50
MAX_DECIMALS = 300  # a float reaches little further
# The engine multiplies totals by at least 1 and adds a few of them in 64 bits.
MAX_TOTAL = 10**17
