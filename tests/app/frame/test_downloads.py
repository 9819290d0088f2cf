from codecs import BOM_UTF8

from codetect_app.frame.downloads import for_excel


def test_csv_alone_gets_one_byte_order_mark():
    assert for_excel(b"a", "r.CSV") == for_excel(BOM_UTF8 + b"a", "r.csv") == BOM_UTF8 + b"a"
    assert for_excel(b"a", "r.csv.xlsx") == b"a"
