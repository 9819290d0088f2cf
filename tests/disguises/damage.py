"""What saving and opening does to a file's bytes."""

import pandas as pd

from tests.disguises.draft import Unfit, entries_of

LATIN_9_TEXTS = ["Main-d'œuvre", "Virement en €", "Œuvres sociales", "Hors-d'œuvre à 12 €"]
LAST_MONTH = 12


def separator_changes(draft):
    """Two exports were joined, and the second has another separator."""
    draft.is_workbook = False
    draft.separator, second = draft.rng.sample(";\t|", 2)
    draft.second_separator = second, draft.rng.randrange(2, len(draft.rows))


def separator_in_text(draft):
    rng = draft.rng
    draft.is_workbook = False
    draft.show_descriptions()
    draft.unquoted = "description"
    for row in draft.rows:
        row["description"] = row["description"].replace(draft.separator, " ").replace('"', "")
    entries = entries_of(draft.rows)
    for entry in rng.sample(entries, rng.randint(1, max(1, len(entries) // 3))):
        joint = rng.choice(["{}", "{} ", " {} "]).format(draft.separator)
        text = joint.join(rng.sample(["Drills", "blades", "gloves", "lot 18"], rng.randint(2, 3)))
        for row in entry:
            row["description"] = text


def latin_9(draft):
    """ISO-8859-15 has the euro sign and œ where Windows-1252 has ¤ and ½."""
    draft.is_workbook = False
    draft.encoding = "iso-8859-15"
    draft.show_descriptions()
    records = draft.records()
    for line in records:
        for column in "name", "type", "description":
            line[column] = line[column].encode(draft.encoding, "ignore").decode(draft.encoding)
    entries = entries_of(records)
    for entry in draft.rng.sample(entries, min(3, len(entries))):
        text = draft.rng.choice(LATIN_9_TEXTS)
        for line in entry:
            line["description"] = text
    draft.set_lines([line | {"check_letters": True} for line in records])


def _swapped(date):
    return date.replace(month=date.day, day=date.month)


def dates_half_swapped(draft):
    """Excel took each date that it could the other way round, and left the others as text."""
    rng = draft.rng
    draft.is_workbook = True
    entries = entries_of(draft.records())
    first = pd.Timestamp(entries[0][0]["date"].year, rng.randint(1, 9), 1)
    span = rng.choice([28, 60, 90])
    dates = sorted(first + pd.Timedelta(days=rng.randrange(span)) for _ in entries)
    shown = [date if date.day > LAST_MONTH else _swapped(date) for date in dates]
    if shown == sorted(shown) or all(date.day <= LAST_MONTH for date in dates):
        raise Unfit  # nothing would show the swap
    dated = zip(entries, dates, strict=True)
    draft.set_lines([line | {"date": date} for entry, date in dated for line in entry])
    text = rng.choice(["%d/%m/%Y", "%m/%d/%Y", "%d-%m-%Y"])
    draft.show_date = lambda date: date.strftime(text) if date.day > LAST_MONTH else _swapped(date)
