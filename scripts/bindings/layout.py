"""Breaks the long lines of generated code."""

import textwrap

WIDTH = 120


def wrapped(statement: str, indent: int, mark: str = "", further: int = 4) -> list[str]:
    """The statement as indented lines, broken after commas. Each line but the last ends with the mark."""
    # textwrap breaks at any blank, so the blanks that follow no comma are hidden from it.
    hidden = statement.replace(" ", "\0").replace(",\0", ", ")
    lines = textwrap.wrap(
        hidden,
        WIDTH - len(mark),
        initial_indent=" " * indent,
        subsequent_indent=" " * (indent + further),
        break_long_words=False,
    )
    return f"{mark}\n".join(lines).replace("\0", " ").splitlines()
