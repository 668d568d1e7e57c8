"""The idle recurrence in the estimates."""

OPERATION_SECONDS = 0.46e-9
TABLE_OPERATION_SECONDS = (0.38e-9, 0.38e-9, 0.99e-9)
