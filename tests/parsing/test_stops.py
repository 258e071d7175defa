from pipeline.parsing import open_parser


def test_a_full_stop_belongs_to_an_abbreviation_and_not_to_a_name():
    trees = open_parser("es").parse(["Es el SARS-CoV.", "Vive en EE.UU. desde mayo."])
    assert [[token.text for token in tree.tokens] for tree in trees] == [
        ["Es", "el", "SARS-CoV", "."],
        ["Vive", "en", "EE.UU.", "desde", "mayo", "."],
    ]
