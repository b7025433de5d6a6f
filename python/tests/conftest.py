"""The tests run against an installed wheel, each in an empty folder."""

import subprocess
import sysconfig
from collections.abc import Callable
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def empty_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def command() -> Path:
    return Path(sysconfig.get_path("scripts")) / "yojana"


@pytest.fixture
def run(command: Path) -> Callable[..., str]:
    """What the installed command prints."""
    return lambda *arguments: subprocess.check_output([command, *arguments], encoding="utf-8")


@pytest.fixture(scope="session")
def checkout() -> Path:
    return Path(__file__).parents[2]
