"""Tests that need an outside program skip without it on a user's machine, and fail without it in CI."""

import os

import pytest


def need(present, what):
    """Call from a test or a fixture: `need(shutil.which("apertium"), "Apertium (apt install apertium)")`."""
    if present:
        return
    if os.environ.get("CI"):
        pytest.fail(f"CI must install {what}")
    pytest.skip(f"needs {what}")
