"""Small dictionaries, written out for the tests."""

import re


def side(text):
    return re.sub(r"<(\w+)>", r'<s n="\1"/>', text).replace("+", "<j/>")


def dix(paradigms, entries=()):
    """`paradigms` maps a name to rows "ending:analysis", parted by spaces; `entries` are (stem, name)."""
    tags = sorted(set(re.findall(r"<(\w+)>", " ".join(paradigms.values()))))
    lines = ["<dictionary><alphabet/><sdefs>", *(f'<sdef n="{tag}"/>' for tag in tags), "</sdefs><pardefs>"]
    for name, rows in paradigms.items():
        pairs = (row.split(":") for row in rows.split())
        lines += [f'<pardef n="{name}">', *(f"<e><p><l>{a}</l><r>{side(b)}</r></p></e>" for a, b in pairs), "</pardef>"]
    lines.append('</pardefs><section id="main" type="standard">')
    lines += [f'<e><i>{stem}</i><par n="{name}"/></e>' for stem, name in entries]
    return "\n".join([*lines, "</section></dictionary>"])


def verb(vowel, past):
    rows = {
        f"{vowel}r": "<inf>",
        "o": "<pri><p1><sg>",
        vowel: "<pri><p3><sg>",
        f"{vowel}n": "<pri><p3><pl>",
        past: "<ifi><p3><pl>",
    }
    return " ".join(f"{ending}:{vowel}r<vblex>{tags}" for ending, tags in rows.items())


GENDERED = "o:o<{0}><m><sg> a:o<{0}><f><sg> os:o<{0}><m><pl> as:o<{0}><f><pl>"
SPANISH = {
    "mesa__n": ":<n><f><sg> s:<n><f><pl>",
    "libro__n": ":<n><m><sg> s:<n><m><pl>",
    "alt/o__adj": GENDERED.format("adj"),
    "gat/o__n": GENDERED.format("n"),
    "cant/ar__vblex": verb("a", "aron"),
    "com/er__vblex": verb("e", "ieron"),
    "el__det": "el:el<det><def><m><sg> la:el<det><def><f><sg> los:el<det><def><m><pl> las:el<det><def><f><pl>",
    "muy__preadv": "muy:muy<preadv>",
    "Ana__np": ":<np><ant>",
}
SPANISH_ENTRIES = [
    *((stem, "mesa__n") for stem in ("mesa", "silla", "calle", "nube")),
    *((stem, "libro__n") for stem in ("libro", "vaso", "coche", "puente")),
    *((stem, "alt/o__adj") for stem in ("alt", "roj", "nuev")),
    *((stem, "gat/o__n") for stem in ("gat", "niñ")),
    *((stem, "cant/ar__vblex") for stem in ("cant", "mir", "llev")),
    *((stem, "com/er__vblex") for stem in ("com", "beb")),
    *((stem, "Ana__np") for stem in ("Ana", "Luis")),
    ("", "el__det"),
    ("", "muy__preadv"),
]
