from codetect_app.pictures.palette import LABEL_COLOURS, label_colours


def test_plain_types_keep_their_colour_and_others_avoid_it():
    colours = label_colours(["Cash", "A", "B"])
    assert colours["Cash"] == LABEL_COLOURS["Cash"]
    assert len(set(colours.values())) == 3
