"""Errors, limits, threads and signals."""

import _thread
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import eliminant
import pytest
from eliminant import InputError
from systems import cyclic

ENDLESS = cyclic(12)


def test_a_fault_has_its_place():
    with pytest.raises(InputError, match="input 2, line 2, column 3") as caught:
        eliminant.groebner(["x", "y,\nx+sin(y)"])
    again = pickle.loads(pickle.dumps(caught.value))
    assert (again.line, again.column, isinstance(again, ValueError)) == (2, 3, True)


@pytest.mark.parametrize(
    ("error", "keywords"),
    [
        (InputError, {"order": "best"}),
        (InputError, {"order": "lex:5,grevlex"}),
        (InputError, {"method": "guess"}),
        (InputError, {"modulus": 6}),
        (InputError, {"modulus": -7}),
        (InputError, {"threads": 0}),
        (InputError, {"timeout": float("nan")}),
        (InputError, {"variables": "x, x"}),
        (InputError, {"variables": ["x + y"]}),
        (InputError, {"precision": 20}),
        (TypeError, {"modulus": 7.0}),
        (TypeError, {"mod": 7}),
    ],
)
def test_wrong_keywords(error, keywords):
    with pytest.raises(error):
        eliminant.groebner("x + y", **keywords)


@pytest.mark.parametrize("system", [None, b"x + y", {"x": 1}, [["x"]], [1j], object()])
def test_wrong_types(system):
    with pytest.raises(TypeError):
        eliminant.groebner(system)


def test_limits():
    with pytest.raises(TimeoutError):
        eliminant.groebner(ENDLESS, timeout=0.05)
    with pytest.raises(eliminant.MemoryLimitError):
        eliminant.groebner(ENDLESS, max_memory=1)
    with pytest.raises(eliminant.LimitError, match="limit"):
        eliminant.factor("(x + y + z)^1000000")
    assert str(eliminant.gcd("x^2", "x")) == "x"


def test_ctrl_c_stops_a_call_that_lets_other_threads_run():
    # A background job starts with the signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    # The timer can fire only if the call has released the interpreter.
    threading.Timer(0.2, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        eliminant.groebner(ENDLESS, timeout=60)
    assert str(eliminant.gcd("x^2", "x")) == "x"


def basis(size):
    return eliminant.groebner(cyclic(size))


def test_calls_from_many_threads():
    with ThreadPoolExecutor(12) as threads:
        assert list(threads.map(basis, [3, 4, 5] * 8)) == [basis(3), basis(4), basis(5)] * 8


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_fork_does_not_wait_for_the_threads_of_its_parent():
    own = basis(5)
    with multiprocessing.get_context("fork").Pool(1) as child:
        assert child.apply_async(basis, [5]).get(60) == own


def test_the_command_keeps_its_exit_status():
    line = [sys.executable, "-m", "eliminant", "factor"]
    done = subprocess.run(line, input="-x^2 + 1", text=True, capture_output=True)
    assert (done.returncode, done.stdout.splitlines()[-1]) == (0, "-1 * (x-1) * (x+1)")
    failed = subprocess.run([*line, "x +"], text=True, capture_output=True)
    assert (failed.returncode, "column" in failed.stderr) == (2, True)
