"""A small Spanish-English checkout with a repository for each language, laid out and built as Apertium's are."""

import shutil
import subprocess

from tests.needs import need

TAGS = "n adj m f sg pl sent"
STOP = '<section id="final" type="inconditional"><e><i>.</i><p><l/><r><s n="sent"/></r></p></e></section>'


def tagged(text):
    lemma, *tags = text.split(".")
    return lemma + "".join(f'<s n="{tag}"/>' for tag in tags)


def dictionary(entries, paradigms=None, more=""):
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        "<dictionary>",
        "<alphabet>abcdefghijlmnopqrstuvwxyzí</alphabet>",
    ]
    lines += ["<sdefs>", *(f'<sdef n="{tag}"/>' for tag in TAGS.split()), "</sdefs>"]
    if paradigms:
        lines.append("<pardefs>")
        for name, rows in paradigms.items():
            pairs = (f"<e><p><l>{ending}</l><r>{tagged(analysis)}</r></p></e>" for ending, analysis in rows.items())
            lines += [f'<pardef n="{name}">', *pairs, "</pardef>"]
        lines.append("</pardefs>")
    return "\n".join([*lines, '<section id="main" type="standard">', *entries, "</section>", more, "</dictionary>\n"])


def words(paradigm, stems):
    return [f'<e><i>{stem}</i><par n="{paradigm}"/></e>' for stem in stems.split()]


SPANISH = dictionary(
    # "virus" and "cepa" have no translation, so the pair's trimmed analyser lacks them.
    [*words("brote__n", "brote libro banco río"), *words("casa__n", "casa cepa planta"), *words("virus__n", "virus")],
    {
        "brote__n": {"": ".n.m.sg", "s": ".n.m.pl"},
        "casa__n": {"": ".n.f.sg", "s": ".n.f.pl"},
        "virus__n": {"": ".n.m.sg"},
    },
    STOP,
)
ENGLISH = dictionary(
    words("house__n", "shoot book bank seat river house plant floor"), {"house__n": {"": ".n.sg", "s": ".n.pl"}}, STOP
)
TRANSLATIONS = "shoot brote.n.m,book libro.n.m,bank banco.n.m,river río.n.m,house casa.n.f,plant planta.n.f"
BILINGUAL = dictionary(
    [
        *(
            f"<e><p><l>{tagged(english + '.n')}</l><r>{tagged(spanish)}</r></p></e>"
            for english, spanish in map(str.split, TRANSLATIONS.split(","))
        ),
        '<e><i>.<s n="sent"/></i></e>',
    ]
)
TRANSFER = """<transfer><section-def-cats><def-cat n="none"><cat-item tags="none"/></def-cat></section-def-cats>
<section-rules><rule><pattern><pattern-item n="none"/></pattern><action/></rule></section-rules></transfer>
"""
LANGUAGE_MAKEFILE = """\
LANG1=%s
BASENAME=apertium-$(LANG1)
all: $(LANG1).automorf.bin $(LANG1).autogen.bin
$(LANG1).automorf.bin: $(BASENAME).$(LANG1).dix
\tlt-comp lr $< $@
$(LANG1).autogen.bin: $(BASENAME).$(LANG1).dix
\tlt-comp rl $< $@
"""
# What automake and configure would add to Makefile.am.
MAKEFILE = """\
AP_SRC1 = ../apertium-eng
AP_SRC2 = ../apertium-spa
include Makefile.am
.DEFAULT_GOAL = all
all: $(pair_DATA) modes/spa-eng.mode
modes/%.mode: modes.xml
\tapertium-gen-modes $<
"""
MAKEFILE_AM = """\
PREFIX1=eng-spa
PREFIX2=spa-eng
BASENAME=apertium-$(PREFIX1)
TARGETS = $(PREFIX1).automorf.bin $(PREFIX1).autobil.bin $(PREFIX1).autogen.bin first.bin t1x.bin \\
\t$(PREFIX2).automorf.bin $(PREFIX2).autobil.bin $(PREFIX2).autogen.bin
pair_DATA = $(TARGETS)
EXTRA_DIST = modes.xml

$(PREFIX1).automorf.bin: $(AP_SRC1)/eng.automorf.bin $(PREFIX1).autobil.bin
\tlt-trim $^ $@
$(PREFIX2).automorf.bin: $(PREFIX2).autobil.bin $(AP_SRC2)/spa.automorf.bin
\tlt-trim $(AP_SRC2)/spa.automorf.bin $< $@
$(PREFIX1).autogen.bin: $(AP_SRC2)/spa.autogen.bin
\tcp $< $@
$(PREFIX2).autogen.bin: $(AP_SRC1)/eng.autogen.bin
\tcp $< $@
$(PREFIX1).autobil.bin: $(BASENAME).$(PREFIX1).dix
\tlt-comp lr $< $@
$(PREFIX2).autobil.bin: $(BASENAME).$(PREFIX1).dix
\tlt-comp rl $< $@
first.bin: first.rlx
\tcg-comp $< $@
t1x.bin: t1x
\tapertium-preprocess-transfer $< $@
"""
RULES_MAKEFILE = "pair_DATA += spa-eng.autolex.bin\n%.autolex.bin: choices.%.lrx\n\tlrx-comp $< $@\n"
RULES = '<rules>\n  <rule><match lemma="casa"><select lemma="house"/></match></rule>\n</rules>\n'


def mode(name, has_rules):
    def step(command, *files):
        return f'      <program name="{command}">' + "".join(f'<file name="{it}"/>' for it in files) + "</program>"

    steps = [step("lt-proc", f"{name}.automorf.bin"), step("cg-proc -1 -n", "first.bin"), step("apertium-pretransfer")]
    if has_rules:
        steps += [step("lt-proc -b", f"{name}.autobil.bin"), step("lrx-proc -m", f"{name}.autolex.bin")]
        steps += [step("apertium-transfer -b", "t1x", "t1x.bin")]
    else:
        steps += [step("apertium-transfer", "t1x", "t1x.bin", f"{name}.autobil.bin")]
    steps += [step("lt-proc $1", f"{name}.autogen.bin")]
    return "\n".join(
        [f'  <mode name="{name}" install="yes">', "    <pipeline>", *steps, "    </pipeline>", "  </mode>"]
    )


def write_checkout(root, has_rules=True):
    """Write and build the three repositories, and give the pair's."""
    need(all(map(shutil.which, ("lrx-comp", "cg-comp", "make", "patch"))), "Apertium's tools, cg3, make and patch")
    files = {
        "apertium-spa/apertium-spa.spa.dix": SPANISH,
        "apertium-spa/Makefile": LANGUAGE_MAKEFILE % "spa",
        "apertium-eng/apertium-eng.eng.dix": ENGLISH,
        "apertium-eng/Makefile": LANGUAGE_MAKEFILE % "eng",
        "pair/apertium-eng-spa.eng-spa.dix": BILINGUAL,
        "pair/Makefile": MAKEFILE,
        "pair/Makefile.am": MAKEFILE_AM + RULES_MAKEFILE * has_rules,
        "pair/modes.xml": f"<modes>\n{mode('spa-eng', has_rules)}\n{mode('eng-spa', False)}\n</modes>\n",
        "pair/first.rlx": "SECTION\nSELECT (n) ;\n",
        "pair/t1x": TRANSFER,
        "pair/A-corpus.ngrams.spa-eng.lrx": RULES,
        **({"pair/choices.spa-eng.lrx": RULES} if has_rules else {}),
    }
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text)
    make(root)
    return root / "pair"


def make(root):
    for folder in ("apertium-spa", "apertium-eng", "pair"):
        done = subprocess.run(["make", "-C", root / folder], capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
