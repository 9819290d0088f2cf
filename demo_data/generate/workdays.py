"""The company's calendar."""

from datetime import date, timedelta

YEAR = 2025
YEAR_START = date(YEAR, 1, 1)
YEAR_END = date(YEAR, 12, 31)
# Trading starts a quarter early, so that the year opens with invoices and bills outstanding.
WARM_UP_START = date(YEAR - 1, 10, 1)

ONE_DAY = timedelta(days=1)
FIXED_HOLIDAYS = {(1, 1), (5, 1), (12, 25), (12, 26)}
EASTER_HOLIDAYS = {date(YEAR, 4, 18), date(YEAR, 4, 21)}


def is_workday(day: date) -> bool:
    holiday = (day.month, day.day) in FIXED_HOLIDAYS or day in EASTER_HOLIDAYS
    return day.weekday() < 5 and not holiday


def next_workday(day: date, calendar_days: int = 0) -> date:
    """The first working day that is at least `calendar_days` after `day`."""
    day += timedelta(days=calendar_days)
    while not is_workday(day):
        day += ONE_DAY
    return day


def add_workdays(day: date, count: int) -> date:
    """Move by `count` working days, backwards if it is negative."""
    step = ONE_DAY if count > 0 else -ONE_DAY
    for _ in range(abs(count)):
        day += step
        while not is_workday(day):
            day += step
    return day


DAYS = [WARM_UP_START + n * ONE_DAY for n in range((YEAR_END - WARM_UP_START).days + 1)]
WORKDAYS = [day for day in DAYS if is_workday(day)]
MONTH_ENDS = [day for day in DAYS if (day + ONE_DAY).day == 1]
QUARTER_ENDS = [day for day in MONTH_ENDS if day.month % 3 == 0]
