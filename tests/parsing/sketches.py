"""Small parses written out as `text/POS/relation/head`, with the head named by its text."""

from pipeline.parsing.words import Word, link


def sketch(notation):
    """A word may end with `/lemma/features`. One that starts with `+` touches the word before it."""
    words, heads, end = [], [], -1
    for item in notation.split():
        text, pos, relation, head, *rest = item.removeprefix("+").split("/")
        lemma, features = [*rest, ""][:2] if rest else (text.lower(), "")
        start = end if item.startswith("+") else end + 1
        end = start + len(text)
        words.append(Word(text, start, end, lemma, pos, relation, features))
        heads.append(head)
    texts = [word.text for word in words]
    link(words, [texts.index(head) if head else -1 for head in heads])
    return words


def arcs(words):
    return " ".join(f"{word.relation}({word.head.text},{word.text})" for word in words if word.head)
