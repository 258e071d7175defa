import pytest

from pipeline.apertium.modes import installed_modes
from tests.needs import need


@pytest.fixture(scope="session")
def pairs():
    present = {"spa-eng", "eng-spa", "es-pt", "pt-es"} <= set(installed_modes())
    need(present, "Apertium (apt install apertium apertium-eng-spa apertium-es-pt)")
