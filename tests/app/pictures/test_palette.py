import pytest

from codetect_app.pictures.palette import LABEL_COLOURS, label_colours, label_shapes


def test_plain_types_keep_their_colour_and_others_avoid_it():
    colours = label_colours(["Cash", "A", "B"])
    assert colours["Cash"] == LABEL_COLOURS["Cash"]
    assert len(set(colours.values())) == 3


@pytest.mark.parametrize("plain", [[], list(LABEL_COLOURS)])
@pytest.mark.parametrize("others", [16, 40, 120, 1000])
def test_no_two_labels_share_colour_and_shape(plain, others):
    colours = label_colours([*plain, *(f"L{i}" for i in range(others))])
    shapes = label_shapes(colours)
    assert len({(colours[name].lower(), shapes[name]) for name in colours}) == len(plain) + others
