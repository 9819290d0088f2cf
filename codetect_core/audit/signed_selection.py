"""The selection as a signature keeps it, so that no later release works it out differently."""

import base64
import zlib
from dataclasses import fields
from typing import Any

import numpy as np

from codetect_core.audit.selection import Choice
from codetect_core.base.arrays import Mask
from codetect_core.base.errors import InputError

MASKS = ["matched", "selected"]


def frozen(choices: list[Choice]) -> list[dict[str, Any]]:
    stored = []
    for choice in choices:
        own = {field.name: getattr(choice, field.name) for field in fields(Choice)}
        stored.append(own | {name: _packed(own[name]) for name in MASKS})
    return stored


def thawed(stored: list[dict[str, Any]], graphs: int) -> list[Choice]:
    choices = []
    for own in stored:
        masks: dict[str, Any] = {name: _unpacked(own[name], graphs) for name in MASKS}
        choices.append(Choice(**own | masks))
    return choices


def _packed(mask: Mask) -> str:
    """A bit for each graph of the signed results, in their order."""
    return base64.b64encode(zlib.compress(np.packbits(mask).tobytes())).decode("ascii")


def _unpacked(text: str, graphs: int) -> Mask:
    try:
        data = zlib.decompressobj().decompress(base64.b64decode(text), graphs // 8 + 1)
    except (ValueError, zlib.error) as error:
        raise InputError("The selection that was signed is damaged.") from error
    return np.unpackbits(np.frombuffer(data, np.uint8), count=graphs).astype(bool)
