import os
from pathlib import Path

import matplotlib as mpl
import pytest
from click.testing import CliRunner

from graphfit.cli.main import main

mpl.use("Agg")

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
NO_DATA = "the data folder is absent"


def _failed_if_skipped(report):
    """CI installs every program and extra, so there a skip for want of one is a failure."""
    if (
        os.environ.get("GRAPHFIT_REQUIRE_TOOLS")
        and report.skipped
        and NO_DATA not in str(report.longrepr)
    ):
        report.outcome, report.longrepr = "failed", f"must not be skipped: {report.longrepr}"
    return report


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _failed_if_skipped((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _failed_if_skipped((yield))


@pytest.fixture
def data():
    """The folder of real maps, trees and graphs, which is not part of the project."""
    if not DATA.is_dir():
        pytest.skip(NO_DATA)
    return DATA


@pytest.fixture
def cli(tmp_path, monkeypatch):
    """Runs the command in an empty folder."""
    monkeypatch.chdir(tmp_path)
    return lambda *words: CliRunner().invoke(main, list(map(str, words)), catch_exceptions=False)


@pytest.fixture
def file(tmp_path):
    """Writes text or bytes to a file and returns its path."""

    def write(name, content):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write
