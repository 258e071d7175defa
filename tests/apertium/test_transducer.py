"""Reading a compiled dictionary."""

import shutil
import subprocess

import pytest

from pipeline.apertium.transducer import INPUT, Transducer
from pipeline.errors import EngineError
from tests.needs import need

DIX = """<dictionary><alphabet>añж</alphabet><sdefs><sdef n="n"/><sdef n="pl"/><sdef n="num"/></sdefs>
<section id="main" type="standard">
  <e{0}><p><l>años</l><r>año<s n="n"/><s n="pl"/></r></p></e>
  <e{1}><p><l>жук</l><r>жук<s n="n"/></r></p></e>
</section>
<section id="numbers" type="inconditional"><e><re>[0-1]+</re><p><l/><r><s n="num"/></r></p></e></section>
</dictionary>"""


def compiled(folder, weights=("", "")):
    need(shutil.which("lt-comp"), "lttoolbox")
    (folder / "a.dix").write_text(DIX.format(*weights), encoding="utf-8")
    subprocess.run(["lt-comp", "lr", "a.dix", "a.bin"], cwd=folder, check=True, capture_output=True)
    return folder / "a.bin"


@pytest.mark.parametrize("weights", [("", ""), (' w="-1"', ' w="0.3"')])
def test_every_section_is_read_with_or_without_weights(tmp_path, weights):
    transducer = Transducer(compiled(tmp_path, weights))
    read = {form: transducer.outputs(transducer.walk(form, INPUT)) for form in ("años", "жук", "101", "año")}
    assert read == {"años": ["año<n><pl>"], "жук": ["жук<n>"], "101": ["101<num>"], "año": []}
    assert transducer.loops


@pytest.mark.parametrize("damage", [lambda whole: whole[:-9], lambda whole: b"", lambda whole: b"HFST\0" * 9])
def test_a_file_that_is_no_compiled_dictionary_is_named(tmp_path, damage):
    path = compiled(tmp_path)
    path.write_bytes(damage(path.read_bytes()))
    with pytest.raises(EngineError, match=r"a\.bin is no dictionary that lt-comp wrote"):
        Transducer(path)
