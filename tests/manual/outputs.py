"""Whether a command prints what a page shows."""

import re

NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
# A number, which may be cut short; or any text.
LOOSE = re.compile(r"(?<![\w.])(-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?)(\.\.\.)?|\.\.\.")
TOLERANCE = 1e-9


def line_agrees(shown: str, printed: str) -> bool:
    pattern = ""
    numbers: list[tuple[float, float]] = []
    shown = " ".join(shown.split())
    end = 0
    for match in LOOSE.finditer(shown):
        pattern += re.escape(shown[end : match.start()]) + (f"({NUMBER})" if match[1] else ".*")
        end = match.end()
        if match[1]:
            digits, _, exponent = match[1].lower().partition("e")
            last_digit = 10.0 ** (int(exponent or 0) - len(digits.partition(".")[2]))
            value = float(match[1])
            numbers.append((value, last_digit if match[2] else TOLERANCE * max(1, abs(value))))
    found = re.fullmatch(pattern + re.escape(shown[end:]), " ".join(printed.split()))
    return found is not None and all(
        abs(float(text) - value) <= margin for text, (value, margin) in zip(found.groups(), numbers, strict=True)
    )


def agrees(shown: list[str], printed: list[str]) -> bool:
    ends = {0}  # how many printed lines the shown ones so far may stand for
    for line in shown:
        if line == "..." and ends:
            ends = set(range(min(ends), len(printed) + 1))
        else:
            ends = {end + 1 for end in ends if end < len(printed) and line_agrees(line, printed[end])}
    return len(printed) in ends
