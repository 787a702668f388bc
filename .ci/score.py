"""Runs the scorers of real and ray-traced photos, which are not part of the project.

Usage: score.py FOLDER PROGRAM

It fails if any of their cases misses.
"""

import re
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Scorer:
    path: str
    # The name of the case, for a line of its output that reports a miss.
    missed: Callable[[str], str | None]
    # What its last line holds once it has run to its end.
    ending: str


def matching(pattern: str) -> Callable[[str], str | None]:
    def name(line: str) -> str | None:
        found = re.match(pattern, line)
        return " ".join(found[1].split()) if found else None

    return name


def missed_code(line: str) -> str | None:
    """That scorer prints figures and no verdict, so its bars are repeated here."""
    name, colon, result = line.partition(": ")
    figures = re.fullmatch(r"(.+)% within 2 px, (.+)% far off, median (.+) px", result)
    if figures:
        near, far, median = map(float, figures.groups())
        return None if near >= 96 and far <= 1 and median <= 0.2 else name
    return name if colon else None


SCORERS = [
    Scorer("real/score.py", matching(r"MISSED (.+?) +exit "), "captures hold"),
    Scorer("real/harder.py", matching(r"MISSED (.+?) +exit "), "captures hold"),
    Scorer("codes.py", missed_code, "codes hold"),
    Scorer("one-photo/score.py", matching(r"(.{18}).* FAILS "), " hold"),
    Scorer(
        "rigs/score.py", matching(r"MISSED (.+?) +(true|wrong|warned|refused|crashed)"), "hold:"
    ),
    Scorer("captures.py", matching(r"MISSED (.{44})"), "captures hold"),
    Scorer("photos/score.py", matching(r"(\S+) .*MISSED"), "plain.jpg"),
]


def misses(scorer: Scorer, folder: Path, program: Path) -> set[str]:
    command = [sys.executable, "-B", str(folder / scorer.path), str(program)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    lines = done.stdout.splitlines()
    names = {name for name in map(scorer.missed, lines) if name}
    if not lines or scorer.ending not in lines[-1] or bool(names) != bool(done.returncode):
        sys.exit(f"{scorer.path} did not run as expected:\n{done.stdout}{done.stderr}")
    print(f"{scorer.path}: {lines[-1]}", flush=True)
    return {f"{scorer.path}: {name}" for name in names}


def main() -> int:
    folder, program = (Path(argument).resolve() for argument in sys.argv[1:])
    missed = set[str]().union(*(misses(scorer, folder, program) for scorer in SCORERS))
    for case in sorted(missed):
        print(f"no longer holds: {case}")
    return int(bool(missed))


if __name__ == "__main__":
    sys.exit(main())
