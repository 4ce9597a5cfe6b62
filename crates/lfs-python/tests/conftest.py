import shutil
import subprocess
import sysconfig
from pathlib import Path

import pytest

import lfs_tool as lfs

ROOT = Path(__file__).parents[3]


@pytest.fixture(autouse=True)
def _in_a_folder_with_the_fixtures(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "fixtures", tmp_path / "fixtures")
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def script():
    return str(Path(sysconfig.get_path("scripts")) / "lfs-tool")


@pytest.fixture
def command(script):
    return lambda *words: subprocess.run([script, *words], capture_output=True, encoding="utf-8", check=False)


@pytest.fixture
def bakery():
    return lfs.read("fixtures/bakery.pnml")


@pytest.fixture
def fig1():
    return lfs.read("fixtures/fig1.pnml")
