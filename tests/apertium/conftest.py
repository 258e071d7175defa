import pytest

from pipeline.apertium.modes import installed_modes
from tests.needs import need


@pytest.fixture
def apertium():
    present = {"spa-eng", "eng-spa", "es-pt_BR", "pt-es"} <= set(installed_modes())
    need(present, "Apertium (apt install apertium apertium-eng-spa apertium-es-pt)")
