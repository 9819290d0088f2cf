import pandas as pd

from codetect_core import CODEtect, read


def test_a_model_types_a_new_period_as_it_typed_its_own(tmp_path):
    pairs = [("401", "606"), ("512", "401"), ("411", "512"), ("445", "512"), ("512", "607")] * 4
    rows = [
        (i, account, n)
        for i, pair in enumerate(pairs)
        for account, n in zip(pair, (-5, 5), strict=True)
    ]
    year = pd.DataFrame(rows, columns=["entry_id", "account", "amount"])
    detector = CODEtect().fit(read(year, account_types={"606": "Supplies"}))
    detector.save(tmp_path / "m.json")
    month = CODEtect.load(tmp_path / "m.json").score(year[:4]).set_index("id")
    whole = detector.ranking_.set_index("id").loc[month.index]
    assert month[["surprise", "code_length"]].equals(whole[["surprise", "code_length"]])
