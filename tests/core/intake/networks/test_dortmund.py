import zipfile

from codetect_core import read


def test_the_dortmund_format(tmp_path):
    parts = {
        "A": "1, 2\n2, 1\n3, 4\n",
        "graph_indicator": "1\n1\n2\n2\n3\n",
        "node_labels": "0\n1\n1\n1\n0\n",
    }
    with zipfile.ZipFile(tmp_path / "X.zip", "w") as archive:
        for part, text in parts.items():
            archive.writestr(f"X/X_{part}.txt", text)
    assert read(tmp_path / "X.zip").database.structures([0, 1, 2]) == [
        (["0", "1"], [(0, 1, 1), (1, 0, 1)]),
        (["1", "1"], [(0, 1, 1)]),
        ([], []),
    ]
