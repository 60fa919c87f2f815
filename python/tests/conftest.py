import json
import subprocess
import sys

import pytest


@pytest.fixture(scope="session")
def command():
    """The JSON that the command prints for some arguments."""

    def run(*arguments):
        line = [sys.executable, "-m", "eliminant", *arguments, "--json"]
        return json.loads(subprocess.run(line, check=True, capture_output=True).stdout)

    return run
