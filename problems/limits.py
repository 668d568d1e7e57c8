"""Stated limits on input, set well above real use."""

MAX_FILE_BYTES = 64 * 2**20
MAX_SETTINGS_BYTES = 2**20
MAX_UNPACKED_BYTES = 128 * 2**20
MAX_JOBS = 10_000
MAX_CITIES = 2_000
MAX_MACHINES = 100
MAX_COLUMNS = 1_000
MAX_ROWS = 2**20
# A sheet may hold several tables, or one row an operation.
MAX_FILLED_ROWS = 100_000
MAX_NESTING = 32
MAX_VALUE = 10**18
MAX_DECIMALS = 18
# Kernels add up to three costs or "infinities" in signed 64 bits.
MAX_MAGNITUDE = 2**60
