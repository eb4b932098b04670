"""Reads the files of tests/pairs/. Their README describes the format."""

import dataclasses
import re

DIRECTIVE = re.compile(r"-- (shared|rows|after|then|lossy|(?:pair|needs|refused|up fails|rollback|up\.sql has|up\.sql lacks):)\s*(.*)")
# A misspelt directive would check nothing, so no other comment may look like one.
LOOKALIKE = re.compile(r"--\s*[a-z]+(:.*)?")


class BadFile(Exception):
    pass


@dataclasses.dataclass
class Pair:
    name: str
    place: str
    shared: str = ""
    needs: int = 0
    parts: dict = dataclasses.field(default_factory=lambda: {"before": ""})
    options: dict = dataclasses.field(default_factory=dict)

    def option(self, key):
        return self.options.get(key, [])


def apply_directive(pair, key, value):
    if key == "needs" and value.isdigit():
        pair.needs = int(value)
    elif key == "needs" or (key == "rollback" and value != "forced"):
        raise BadFile(f'"{key}" cannot be "{value}"')
    else:
        pair.options.setdefault(key, []).append(value)


def read_line(path, number, line, pairs, part):
    """Adds the line to the last pair, and returns the part that the next line belongs to."""
    head, pair = pairs[0], pairs[-1]
    match = DIRECTIVE.fullmatch(line.rstrip())
    key, value = (match[1].rstrip(":"), match[2]) if match else (None, None)
    if not match or (value and not match[1].endswith(":")):
        if LOOKALIKE.fullmatch(line.rstrip()):
            raise BadFile("there is no such directive; start a comment with a capital")
        if part is None and line.strip() and not line.startswith("--"):
            raise BadFile('SQL belongs under "-- shared" or "-- pair:"')
        pair.parts[part or "before"] += line
        return part
    if key == "pair":
        name = f"{path.stem}/{value}"
        if not value or any(other.name == name for other in pairs):
            raise BadFile("each pair needs a name of its own")
        pairs.append(Pair(name, f"{path}:{number}", head.parts["before"], head.needs))
        return "before"
    if (pair is head) != (key == "shared") and key != "needs":
        raise BadFile(f'"{key}" does not belong here')
    if key == "shared":
        return "before"
    if key in ("rows", "after", "then"):
        if key in pair.parts or (key != "rows" and pair.parts.keys() & {"after", "then"}):
            raise BadFile("the pair has such a part already")
        pair.parts[key] = ""
        return key
    apply_directive(pair, key, value)
    return part


def read_pairs(path):
    pairs, part = [Pair("", "")], None
    for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(keepends=True), 1):
        try:
            part = read_line(path, number, line, pairs, part)
        except BadFile as error:
            raise BadFile(f"{path}:{number}: {error}") from None
    return pairs[1:]
