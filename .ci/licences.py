"""Prints the licence of each crate that the Python module links."""

import json
import subprocess
from pathlib import Path


def cargo(arguments: str) -> str:
    return subprocess.check_output(["cargo", *arguments.split()], encoding="utf-8")


def main() -> None:
    edges = "--edges normal,no-proc-macro --target all"
    tree = cargo(f"tree --locked --package eliminant-python --prefix none {edges}")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    texts: dict[str, list[str]] = {}
    for package in json.loads(cargo("metadata --locked --format-version 1"))["packages"]:
        if package["source"] and (package["name"], f"v{package['version']}") in linked:
            title = f"{package['name']} {package['version']} ({package['license']})"
            print(f"{title}: {package['repository']}")
            for path in sorted(Path(package["manifest_path"]).parent.rglob("*")):
                if path.is_file() and path.name.upper().startswith(
                    ("LICEN", "COPYING", "NOTICE", "UNLICEN")
                ):
                    texts.setdefault(path.read_text("utf-8", "replace"), []).append(title)
    # The LGPL is a set of permissions on top of the GPL, and must come with it.
    for name in ("LGPL-3", "GPL-3"):
        if (path := Path("/usr/share/common-licenses", name)).exists():
            texts.setdefault(path.read_text("utf-8"), []).append("malachite")
    for text, titles in texts.items():
        print(f"\n{'=' * 79}\n{', '.join(titles)}\n{'=' * 79}\n\n{text}")


if __name__ == "__main__":
    main()
