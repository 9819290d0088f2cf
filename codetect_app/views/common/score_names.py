"""The scores in plain words."""

SCORE_HELP = {
    "priority": "How likely it is wrong, and how much that would matter. 20 is even odds on a "
    "median amount, and each point doubles the odds.",
    "surprise": "How unexpected its oddest part is, given all the others. Size adds nothing.",
    "code_length": "Bits needed to describe it with the learned motifs. Size and rarity add bits.",
    "flow": "Part of surprise: a flow between two types that few others have.",
    "role": "Part of surprise: a type that is unexpected beside its neighbours.",
    "shape": "Part of surprise: an uncommon way of linking the types.",
    "pair": "Part of surprise: two accounts or nodes that seldom meet.",
    "direction": "Part of surprise: a flow that usually runs the other way.",
    "volume": "Part of surprise: a flow repeated more often than usual.",
}
SCORE_NAMES = {name: name.replace("_", " ").capitalize() for name in SCORE_HELP}


def axis_title(score: str) -> str:
    return f"{SCORE_NAMES[score]} ({'points' if score == 'priority' else 'bits'})"
