"""One readable name for each party, where a ledger has both names and codes."""

import pandas as pd

CODE = "party_code"  # a column of the lines, until the parties are named
SEPARATOR = "\t"  # which no heading holds


def code_in_list(heading: str, codes: pd.Series) -> pd.Series:
    """Customer 1000 is not supplier 1000, so a code keeps the heading that it stood under."""
    return (heading + SEPARATOR + codes).where(codes != "", "")


def parties_in(lines: pd.DataFrame) -> pd.DataFrame:
    """Each pair of a name and a code, once. Those of several parts can be stacked."""
    if CODE not in lines:
        return pd.DataFrame()
    return lines[["party", CODE]].drop_duplicates()


def directory_of(parties: pd.DataFrame) -> pd.DataFrame:
    """The pairs, with what each is `called`: its name, with the code where names are shared."""
    if parties.empty:
        return parties
    parties = parties.drop_duplicates(ignore_index=True)
    name, listed = parties["party"], parties[CODE]
    code = listed.str.replace(f"^[^{SEPARATOR}]*{SEPARATOR}", "", regex=True)
    has_code = listed != ""

    # A code for sundry suppliers has many names, and none of them can stand in for a missing one.
    known = parties[has_code & (name != "")].drop_duplicates(CODE, keep=False)
    only_name = listed.map(known.set_index(CODE)["party"]).astype("str").fillna("")
    name = name.where(name != "", only_name)

    def is_shared(called: pd.Series) -> pd.Series:
        return has_code & (listed.where(has_code).groupby(called).transform("nunique") > 1)

    def with_code(code: pd.Series) -> pd.Series:
        return (name + " (" + code + ")").where(name != "", code)

    called = name.where(name != "", code)
    called = called.mask(is_shared(called), with_code(code))
    called = called.mask(is_shared(called), with_code(listed.str.replace(SEPARATOR, " ")))
    return parties.assign(called=called)


def name_parties(lines: pd.DataFrame, directory: pd.DataFrame) -> pd.DataFrame:
    if CODE not in lines:
        return lines
    found = lines[["party", CODE]].merge(directory, how="left", on=["party", CODE])
    return lines.drop(columns=CODE).assign(party=found["called"].array)
