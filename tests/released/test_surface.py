"""A program that was written against the release keeps working."""

import shutil

import pytest

from lexglean import Workspace
from tests.released import surface
from tests.released.driving import serving, signed_in
from tests.released.storing import STORED, restore


def test_every_name_argument_flag_key_and_route_is_still_there(tmp_path):
    root = tmp_path / "terms"
    restore(root)
    with serving(root) as address, signed_in(address) as coder:
        today = surface.describe(root, coder)
    assert surface.breaks(set(surface.RECORD.read_text().splitlines()), today) == []


def test_every_setting_is_still_known(tmp_path):
    shutil.copy(STORED / "every_setting.toml", tmp_path / "lexglean.toml")
    assert [each.pair for each in Workspace(tmp_path).status()] == ["es-en"]
    assert (tmp_path / "terms.db").exists()


@pytest.mark.parametrize(
    ("today", "broken"),
    [
        (["f() | takes a=", "f() | needs a", "f() | takes b="], []),
        (["f() | takes a="], []),
        (["f() | takes a=", "g() | needs b"], []),
        (["f() | takes b="], ["gone: f() | takes a="]),
        (["f() | takes a=", "f() | needs b"], ["new: f() | needs b"]),
    ],
)
def test_only_a_loss_or_a_new_demand_is_a_break(today, broken):
    assert surface.breaks({"f() | takes a=", "f() | needs a"}, set(today)) == broken
