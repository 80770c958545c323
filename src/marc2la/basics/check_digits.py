"""Whether the last digit of a standard number is right. Each takes the digits alone, of which one may be an X."""

from operator import mul


def is_right_isbn(digits: str) -> bool:
    """Of 10 or 13 digits."""
    if len(digits) == 10:
        return is_right_modulo_11(digits)
    return digits.isdecimal() and (sum(map(int, digits[::2])) + 3 * sum(map(int, digits[1::2]))) % 10 == 0


def is_right_modulo_11(digits: str) -> bool:
    """As in an ISSN."""
    values = [10 if digit in "xX" else int(digit) for digit in digits]
    return sum(map(mul, values, range(len(values), 0, -1))) % 11 == 0
