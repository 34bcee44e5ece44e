"""What can be checked without running anything."""

import re
import tomllib
from collections.abc import Iterator
from pathlib import Path

from pages import Block, Page, commands_of, read_page

PROGRAMS = ("c", "cpp", "fortran", "julia", "python")
KINDS = (*PROGRAMS, "output", "console", "sh", "formula", "text", "math")
COMMAND = re.compile(
    r"\s*(\$ |\./|scripts/|\.ci/|contact (run|explain|-)"
    r"|(sudo|cmake|cpack|ctest|cc|gcc|c\+\+|g\+\+|gfortran|julia|python3?|pip|mpi\w+|apt|export) )"
)


def without_comment(line: str) -> str:
    return re.sub(r"(^|\s)#.*", "", line).strip()


def stripped(text: str) -> str:
    return "".join(f"\n{line.strip()}" for line in text.splitlines()) + "\n"


class Reader:
    def __init__(self, root: Path) -> None:
        self.root = root
        self.ci = {without_comment(line) for line in self.text_of(".ci/run").splitlines()}
        self.elsewhere: dict[str, dict[str, str]] = tomllib.loads(self.text_of("tests/manual/elsewhere.toml"))
        self.commands_seen: set[str] = set()
        patterns = ("examples/**/CMakeLists.txt", "tests/**/CMakeLists.txt", "tests/**/*.sh")
        self.tests = "".join(path.read_text(encoding="utf-8") for glob in patterns for path in root.glob(glob))

    def text_of(self, path: str) -> str:
        return (self.root / path).read_text(encoding="utf-8") if (self.root / path).is_file() else ""

    def faults_of(self, page: Page) -> Iterator[str]:
        for index, block in enumerate(page.blocks):
            yield from (page.fault(block.line, fault) for fault in self.block_faults(page.blocks, index))
        for number, line in page.prose.items():
            if re.match(r"\s*(```|~~~|<pre)", line) or (
                re.match(r"( {4}|\t)\s*\S", line) and not page.prose.get(number - 1, "").strip()
            ):
                yield page.fault(number, "a block must be fenced by ``` at the margin, with its kind")
            for command in re.findall(r"`((?:scripts|\.ci)/[^`]*)`", line):
                yield from (page.fault(number, fault) for fault in self.command_faults(command))
        for number, link in page.links():
            name, _, anchor = link.partition("#")
            target = page.path.parent / name if name else page.path
            if not target.exists():
                yield page.fault(number, f"{link} leads to no file")
            elif anchor and target.suffix == ".md" and anchor not in read_page(target).anchors():
                yield page.fault(number, f"{link} leads to no heading")

    def faults_of_whole(self, pages: list[Page]) -> Iterator[str]:
        """After faults_of for each. The README is the first."""
        linked = {self.root / link.partition("#")[0] for _, link in pages[0].links()}
        yield from (
            page.fault(1, "the README does not link this page") for page in pages[1:] if page.path not in linked
        )
        yield from (f"elsewhere.toml: no page has {command}" for command in self.elsewhere.keys() - self.commands_seen)

    def block_faults(self, blocks: list[Block], index: int) -> Iterator[str]:
        block = blocks[index]
        if not block.is_closed:
            yield "the block has no end"
        elif block.attributes.keys() - {"file", "from"}:
            yield "a block takes file= and from= alone"
        elif block.attributes:
            if "from" in block.attributes:
                yield from self.excerpt_faults(block)
            name = block.attributes.get("file")
            later = (command for b in blocks[index:] if b.kind == "console" for command, _ in commands_of(b))
            if name is not None and not any(name in command for command in later):
                yield f"no later command uses {name}"
        elif block.kind not in KINDS:
            yield f"the kind of a block is one of {', '.join(KINDS)}"
        elif block.kind == "output" and (
            index == 0 or blocks[index - 1].kind not in PROGRAMS or blocks[index - 1].attributes
        ):
            yield "output must follow a program that is run"
        elif block.kind == "console" and not block.text.startswith("$ "):
            yield "a console block begins with $"
        elif block.kind == "sh":
            for line in block.text.replace("\\\n", "").splitlines():
                yield from self.command_faults(" ".join(without_comment(line).split()))
        elif block.kind in ("text", "math"):
            yield from (f"nothing runs this command: {line}" for line in block.lines if COMMAND.match(line))

    def excerpt_faults(self, block: Block) -> Iterator[str]:
        path = block.attributes["from"]
        if stripped(block.text) not in stripped(self.text_of(path)):
            yield f"these are not consecutive lines of {path}"
        name = Path(path).parent.name if Path(path).name == "CMakeLists.txt" else Path(path).stem
        if not re.search(rf"\b{re.escape(name)}\b", self.tests):
            yield f"no test names {path}"

    def command_faults(self, command: str) -> Iterator[str]:
        script = command.partition(" ")[0]
        if self.elsewhere.get(script, {}).get("arguments") == "any":
            command = script
        self.commands_seen.add(command)
        if command in self.ci or command in ("", ".ci/run"):
            return
        entry = self.elsewhere.get(command, {})
        if "file" in entry:
            if entry.get("as", command) not in self.text_of(entry["file"]):
                yield f"{entry['file']} does not run {command}"
        elif not entry.get("reason"):
            yield f"neither .ci/run nor tests/manual/elsewhere.toml has this command: {command}"
