"""A Markdown page as its blocks and its prose."""

import re
from dataclasses import dataclass, field
from pathlib import Path


@dataclass
class Block:
    line: int
    kind: str
    attributes: dict[str, str]
    lines: list[str] = field(default_factory=list)
    is_closed: bool = False

    @property
    def text(self) -> str:
        return "".join(line + "\n" for line in self.lines)


@dataclass
class Page:
    path: Path
    blocks: list[Block]
    prose: dict[int, str]  # by the number of the line

    def fault(self, line: int, message: str) -> str:
        return f"{self.path}:{line}: {message}"

    def anchors(self) -> set[str]:
        headings = (line.lstrip("#").strip() for line in self.prose.values() if re.match(r"#+ ", line))
        return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}

    def links(self) -> list[tuple[int, str]]:
        """The relative ones."""
        return [
            (number, inline or defined)
            for number, line in self.prose.items()
            for inline, defined in re.findall(r"\]\(([^)\s]+)[^)]*\)|^\[[^]]+\]: (\S+)", re.sub(r"`[^`]*`", "", line))
            if not re.match(r"[a-z]+:", inline or defined)
        ]


def read_page(path: Path) -> Page:
    page = Page(path, [], {})
    for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), start=1):
        if page.blocks and not page.blocks[-1].is_closed:
            if line == "```":
                page.blocks[-1].is_closed = True
            else:
                page.blocks[-1].lines.append(line)
        elif line.startswith("```"):
            kind, *words = line[3:].split() or [""]
            page.blocks.append(Block(number, kind, dict(word.partition("=")[::2] for word in words)))
        else:
            page.prose[number] = line
    return page


def commands_of(block: Block) -> list[tuple[str, list[str]]]:
    """Of a console block, each with the lines that it is shown to print."""
    commands: list[tuple[str, list[str]]] = []
    for line in block.text.replace("\\\n", "").splitlines():
        if line.startswith("$ "):
            commands.append((line[2:], []))
        elif commands:
            commands[-1][1].append(line)
    return commands
