import json

import pytest

from marc2la.basics.json_depth import DEEPEST, TooDeep, within_depth


@pytest.mark.parametrize("size", [1, 2, 7, 10_000])
def test_only_brackets_outside_strings_count_however_the_text_is_cut(size):
    def blocks(depth):
        text = ("[" * depth + json.dumps('\\"[{[{\\') + "," + json.dumps("]]") + "]" * depth).encode()
        return [text[at : at + size] for at in range(0, len(text), size)]

    assert list(within_depth(blocks(DEEPEST))) == blocks(DEEPEST)
    with pytest.raises(TooDeep):
        list(within_depth(blocks(DEEPEST + 1)))
