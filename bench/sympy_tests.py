#!/usr/bin/env python3
"""Runs the tests in SymPy's installed package, with `eliminant.sympy` in place of its functions."""

import collections
import importlib
import signal
import traceback
from collections.abc import Callable
from typing import Any

MODULES = (
    "polys.tests.test_polytools polys.tests.test_rootoftools polys.tests.test_polyroots "
    "solvers.tests.test_polysys solvers.tests.test_solvers"
)
LONGEST = 20
calls: collections.Counter[str] = collections.Counter()


def counted(function: Callable[..., Any], unsupported: type[Exception]) -> Callable[..., Any]:
    def call(*arguments: Any, **keywords: Any) -> Any:
        arguments = tuple(list(own) if hasattr(own, "__next__") else own for own in arguments)
        try:
            found = function(*arguments, **{**keywords, "strict": True})
        except unsupported:
            calls["SymPy"] += 1
            return function(*arguments, **keywords)
        calls["engine"] += 1
        return found

    return call


def time_out(*_: object) -> None:
    raise TimeoutError


def main() -> None:
    import eliminant.sympy as ours
    import pytest

    signal.signal(signal.SIGALRM, time_out)
    tally = collections.Counter[str]()
    for module in (importlib.import_module(f"sympy.{name}") for name in MODULES.split()):
        names = {name for name in ours.__all__ if hasattr(module, name)}
        for name in names:
            setattr(module, name, counted(getattr(ours, name), ours.Unsupported))
        for name, test in list(vars(module).items()):
            # Those that SymPy marks as slow or failing are left out.
            if (
                not name.startswith("test_")
                or hasattr(test, "pytestmark")
                or hasattr(test, "__wrapped__")
            ):
                continue
            if not names & set(test.__code__.co_names):
                continue
            before = calls.copy()
            signal.alarm(LONGEST)
            try:
                test()
                used = calls - before
                tally[f"pass, answered by {' and '.join(sorted(used)) or 'neither'}"] += 1
            except (Exception, pytest.fail.Exception) as error:
                place = traceback.extract_tb(error.__traceback__)[1]
                print(
                    f"{name}: {type(error).__name__} at line {place.lineno}: {place.line}",
                    flush=True,
                )
                tally["fail"] += 1
            signal.alarm(0)
    print(
        *(f"{kind}: {count}" for kind, count in sorted(tally.items())),
        f"calls: {dict(calls)}",
        sep="\n",
    )


if __name__ == "__main__":
    main()
