"""Decimal conversion of integers past the 4,300 digits at which `int` and `str` stop."""

from decimal import Decimal

_SAFE_DIGITS = 600  # Below the least limit that Python can be configured with.


def to_decimal(number: int) -> str:
    return str(number) if number.bit_length() < 3 * _SAFE_DIGITS else f"{Decimal(number):f}"


def from_decimal(text: str) -> int:
    """The integer spelled by ASCII digits, with an optional minus sign."""
    if len(text) <= _SAFE_DIGITS:
        return int(text)
    if text[0] == "-":
        return -from_decimal(text[1:])
    half = len(text) // 2
    return from_decimal(text[:-half]) * int(10**half) + from_decimal(text[-half:])
