"""What the trials under Wine share. scripts/try_windows.sh prepares Wine and starts them."""

import os
import re
import shutil
import subprocess
from functools import partial
from pathlib import Path

import pytest
from terminals import in_console, on_linux, piped

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="session")
def readme_lines():
    """The README's lines for Windows: the installation, and then the commands of calcobs."""
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    block = re.search(r"On Windows.*?\n\n((?:    [^\n]+\n)+)", readme, re.DOTALL)
    return [line.strip() for line in block[1].splitlines()]


@pytest.fixture(scope="session", autouse=True)
def checkout(tmp_path_factory, readme_lines):
    """A copy of the checkout on drive C:, installed by the README's first line."""
    if "WINEPATH" not in os.environ:
        pytest.exit("Start these trials with scripts/try_windows.sh.")
    copy = tmp_path_factory.mktemp("checkout")
    listing = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
    for name in subprocess.check_output(listing, cwd=ROOT, encoding="utf-8").split("\0"):
        if (ROOT / name).is_file():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(ROOT / name, copy / name)
    # To pip, a 0 in this variable turns the isolation off, so it takes the installed hatchling.
    offline = {"PIP_NO_INDEX": "1", "PIP_NO_BUILD_ISOLATION": "0"}
    # In a console only, since pip itself cannot write the environment's name to a pipe.
    in_console(readme_lines[0], copy, **offline).expect(0, "Successfully installed calcobs")
    return copy


@pytest.fixture(params=[in_console, piped], ids=["console", "piped"])
def windows(request):
    """Runs a line on Windows. A trial that takes this is made in a console, and again piped."""
    return request.param


@pytest.fixture(scope="session")
def linux(checkout):
    return partial(on_linux, checkout=checkout)


@pytest.fixture
def folder(tmp_path):
    """The working folder on Windows, with characters that a shell or a pattern could misread."""
    path = tmp_path / "Eglė's R&D (梁) #1, 5%"
    path.mkdir()
    return path


@pytest.fixture
def linux_folder(tmp_path):
    path = tmp_path / "linux"
    path.mkdir()
    return path
