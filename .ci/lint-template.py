"""Runs cfn-lint through its API, since not every package of it has a working command."""

import sys
from pathlib import Path

from cfnlint.api import lint


def main(path: str) -> int:
    matches = lint(Path(path).read_text(encoding="utf-8"))
    for match in matches:
        print(f"{path}:{match.linenumber}: {match.rule.id} {match.message}")
    print(f"cfn-lint: {len(matches)} problems")
    return 1 if matches else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
