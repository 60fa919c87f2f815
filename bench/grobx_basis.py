"""Runs in grobx's own environment: writes the basis of a file, and prints the seconds it took."""

import sys
import time
from pathlib import Path

import grobx

text = Path(sys.argv[1]).read_text()
start = time.perf_counter()
Path(sys.argv[2]).write_text(grobx.groebner(text, threads=1).basis)
print(time.perf_counter() - start)
