"""Stated limits on input, set well above real use."""

MAX_FILE_BYTES = 64 * 2**20
MAX_SETTINGS_BYTES = 2**20
MAX_UNPACKED_BYTES = 128 * 2**20
MAX_JOBS = 10_000
# This leaves room for the titles, sizes and totals that a file puts around its jobs.
MAX_JOB_ROWS = MAX_JOBS + 200
MAX_CITIES = 2_000
MAX_MACHINES = 100
MAX_COLUMNS = 1_000
# A table of distances has a column for each city, and may have names and remarks beside those.
MAX_ROW_CELLS = MAX_CITIES + 100
MAX_ROWS = 2**20
# A sheet may hold several tables, or one row an operation.
MAX_FILLED_ROWS = 100_000
MAX_NESTING = 32
MAX_VALUE = 10**18
MAX_DECIMALS = 18
# Kernels add up to three costs or "infinities" in signed 64 bits.
MAX_MAGNITUDE = 2**60
