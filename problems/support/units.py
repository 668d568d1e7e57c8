"""Counts, durations and amounts of memory of any size, written for people."""

import math

SECONDS_A_DAY = 86_400
SECONDS_A_YEAR = 31_557_600
BYTE_PREFIXES = "KMGTPE"
_UNITS = {
    "years": SECONDS_A_YEAR,
    "days": SECONDS_A_DAY,
    "h": 3600,
    "min": 60,
    "s": 1.0,
    "ms": 1e-3,
    "µs": 1e-6,
    "ns": 1e-9,
}


def scientific(log10: float) -> str:
    exponent = math.floor(log10)
    mantissa = round(10 ** (log10 - exponent), 1)
    return f"1.0e{exponent + 1}" if mantissa >= 10 else f"{mantissa}e{exponent}"


def human_count(count: float) -> str:
    return f"{round(count):,}" if count < 10**6 else scientific(math.log10(count))


def human_factor(log10: float) -> str:
    return f"{10**log10:.3g}" if log10 < 2.999 else scientific(log10)


def human_log_seconds(log10: float) -> str:
    for name, seconds in _UNITS.items():
        if (amount := log10 - math.log10(seconds)) >= 0:
            return f"{10**amount:.3g} {name}" if amount < 2.999 else f"{scientific(amount)} {name}"
    return f"{scientific(log10)} s"


def human_seconds(seconds: float) -> str:
    return human_log_seconds(math.log10(seconds)) if seconds > 0 else "0 s"


def with_unit(value: object, unit: str | None) -> str:
    return (
        f"{value} {unit.removesuffix('s') if value == 1 and len(unit) > 3 else unit}" if unit else str(value)
    )


def human_share(part: int, whole: int) -> str:
    """Words that go before the whole's name, such as "3% of" or "12 times"."""
    share = math.log10(part) - math.log10(whole)
    if not -4 < share < 2.999:
        return f"{scientific(share)} times"
    return f"{100 * 10**share:.2g}% of" if share < -0.01 else f"{10**share:.3g} times"


def human_bytes(count: int) -> str:
    if count < 1024:
        return f"{count} B"
    power = (count.bit_length() - 1) // 10
    if power > len(BYTE_PREFIXES):
        return f"2^{count.bit_length() - 1} bytes"
    return f"{count / 1024**power:.1f} {BYTE_PREFIXES[power - 1]}iB"


def human_decimal_bytes(count: int) -> str:
    """In powers of 1,000, as budgets are stated."""
    power = (len(str(count)) - 1) // 3 if count < 10**21 else None
    if power is None:
        return f"{scientific(math.log10(count))} bytes"
    amount = count / 1000**power
    return f"{amount:.{3 if amount < 999.5 else 4}g} {BYTE_PREFIXES[power - 1] if power else ''}B"
