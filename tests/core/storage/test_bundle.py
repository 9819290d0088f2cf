import io
import json
import zipfile

import pandas as pd
import pytest

from codetect_core import InputError
from codetect_core.intake.files.sources import Source
from codetect_core.storage.bundle import MANIFEST, export_bundle, import_bundle
from codetect_core.storage.store import Store
from tests.samples import state


def test_a_colleague_gets_the_whole_analysis(saved, tmp_path):
    copy = import_bundle(Source("a.codetect", export_bundle(saved)), Store(tmp_path / "theirs"))
    assert state(copy) == state(saved)


def edited_table(name, change):
    def edit(members):
        key = f"results/{name}.parquet"
        members[key] = change(pd.read_parquet(io.BytesIO(members[key]))).to_parquet()

    return edit


def edited_manifest(change):
    def edit(members):
        document = json.loads(members[MANIFEST])
        change(document)
        members[MANIFEST] = json.dumps(document)

    return edit


@pytest.mark.parametrize(
    "edit",
    [
        lambda members: members.pop("results/edges.parquet"),
        lambda members: members.pop(MANIFEST),
        edited_table("nodes", lambda table: table + 99),
        edited_table("patterns", lambda table: table.drop(columns="reason")),
        edited_manifest(lambda d: d.update(version=99)),
        edited_manifest(lambda d: d["facts"].update(inputs=[["j.csv", "../../x"]])),
        edited_manifest(lambda d: d["facts"].update(name=5)),
        edited_manifest(lambda d: d["log"].append([9, "", "rule", '{"top": -1}', 0, "a", "t"])),
        edited_manifest(lambda d: d["log"].append([9, "E1", "status", "Fine", 0, "a", "t"])),
    ],
)
def test_an_unsound_file_is_refused_whole(edit, saved):
    with zipfile.ZipFile(io.BytesIO(export_bundle(saved))) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    edit(members)
    with zipfile.ZipFile(out := io.BytesIO(), "w") as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    with pytest.raises(InputError, match=r"a\.codetect"):
        import_bundle(Source("a.codetect", out.getvalue()), Store())
    assert list(Store().folder.iterdir()) == [saved.folder]
