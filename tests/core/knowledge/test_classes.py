import pandas as pd

from codetect_core.knowledge.classes import account_classes


def test_a_type_gives_the_class_and_failing_that_the_name():
    catalog = pd.DataFrame(
        [
            ("Cost of sales", "Bank"),
            ("Accounts Receivable", "1200"),
            ("Class 7", "7000 Sales"),
            ("Class 9", "9000"),
        ],
        columns=["label", "title"],
    )
    assert account_classes(catalog).tolist() == ["expense", "receivable", "income", ""]
