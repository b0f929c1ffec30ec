"""A pocket calculator for the lines of numbers that the report prints under its formulas."""

import math
import re

_FUNCTIONS = {
    "tan": math.tan,
    "sin": math.sin,
    "cos": math.cos,
    "cot": lambda angle: 1 / math.tan(angle),
    "atan": math.atan,
    "asin": math.asin,
    "acos": math.acos,
    "exp": math.exp,
    "ln": math.log,
    "log": math.log10,
    "log10": math.log10,
    "√": math.sqrt,
    "∛": math.cbrt,
    "min": min,
    "max": max,
}
_TOKEN = re.compile(r"log10|\d+(?:\.\d+)?(?:e-?\d+)?|[a-z]+|\S")
_CLOSING = {"(": ")", "[": "]", "|": "|"}
_SUFFIXES = {
    "°": math.radians,
    "%": lambda x: x / 100,
    "‰": lambda x: x / 1000,
    "²": lambda x: x**2,
    "³": lambda x: x**3,
}


def evaluate(text, unit=""):
    """`unit` matters for an angle or a share, which it converts."""
    tokens = _TOKEN.findall(text.replace("−", "-").replace("·", "×").replace(";", ","))[::-1]

    def takes(*signs):
        return tokens.pop() if tokens and tokens[-1] in signs else None

    def total():
        value = product()
        while sign := takes("+", "-"):
            value += product() if sign == "+" else -product()
        return value

    def product():
        value = power()
        while sign := takes("×", "/"):
            value *= power() if sign == "×" else 1 / power()
        return value

    def power():
        if takes("-"):
            return -power()
        value = operand()
        while suffix := takes(*_SUFFIXES):
            value = _SUFFIXES[suffix](value)
        return value ** power() if takes("^") else value

    def enclosed(opening):
        values = [total()]
        while takes(","):
            values.append(total())
        if not takes(_CLOSING[opening]):
            raise ValueError(text)
        return values

    def operand():
        if opening := takes(*_CLOSING):
            (value,) = enclosed(opening)
            return abs(value) if opening == "|" else value
        if name := takes(*_FUNCTIONS):
            raised = _SUFFIXES.get(takes("²", "³"), float)
            return raised(_FUNCTIONS[name](*(enclosed("(") if takes("(") else [power()])))
        return math.pi if takes("π") else 0.5 if takes("½") else float(tokens.pop())

    value = total()
    if tokens:
        raise ValueError(text)
    return value / _SUFFIXES.get(unit, float)(1)
