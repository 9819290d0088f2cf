"""A year of e-mail between role mailboxes, with a few episodes that break the routine."""

from collections import Counter
from datetime import date
from random import Random
from typing import NamedTuple

from .workdays import DAYS, YEAR, add_workdays, is_workday

SEED = 7


class Mailbox(NamedTuple):
    name: str
    department: str


class Episode(NamedTuple):
    start: date
    workdays: int
    event: str
    departments: tuple[tuple[str, str], ...]  # who writes to whom
    threads: int  # per day
    most_messages: int  # per thread
    sole_sender: Mailbox | None = None  # writes every message, and gets no reply

    @property
    def days(self) -> list[date]:
        return [add_workdays(self.start, offset) for offset in range(self.workdays)]

    @property
    def explanation(self) -> str:
        if self.sole_sender:
            targets = ", ".join(target for _, target in self.departments)
            return f"{self.sole_sender.name} writes to {targets}, and gets no reply."
        routes = ", ".join(f"{source} to {target}" for source, target in self.departments)
        return f"Extra mail for {self.workdays} working days: {routes}."


Pair = tuple[Mailbox, Mailbox]

HEADCOUNT = {
    "Executive": 3,
    "Sales": 10,
    "Operations": 10,
    "Finance": 7,
    "Engineering": 7,
    "IT": 5,
    "Legal": 3,
}
STAFF = {
    department: [Mailbox(f"{department} {n or 'lead'}", department) for n in range(count)]
    for department, count in HEADCOUNT.items()
}
# How many pairs of people keep two departments in touch.
LIAISONS = {
    ("Sales", "Operations"): 6,
    ("Sales", "Finance"): 3,
    ("Operations", "Engineering"): 4,
    ("Operations", "Finance"): 3,
    ("Engineering", "IT"): 2,
    ("Sales", "Legal"): 1,
}
WEEKDAY_ACTIVITY = (1.1, 1.05, 1.0, 1.0, 0.85)
QUIET_MONTHS = (8, 12)

EPISODES = (
    Episode(
        date(YEAR, 2, 18),
        2,
        "Order system outage",
        (("Sales", "IT"), ("Operations", "IT"), ("IT", "Executive")),
        18,
        14,
    ),
    Episode(
        date(YEAR, 5, 12),
        4,
        "Confidential merger talks",
        (("Executive", "Legal"), ("Legal", "Finance"), ("Finance", "Executive")),
        9,
        16,
    ),
    Episode(
        date(YEAR, 7, 8),
        3,
        "Inquiry into a leak",
        (("Legal", "IT"), ("Legal", "Engineering")),
        7,
        6,
    ),
    Episode(
        date(YEAR, 9, 23),
        3,
        "Product recall",
        (("Engineering", "Sales"), ("Operations", "Legal"), ("Executive", "Operations")),
        16,
        10,
    ),
    Episode(
        date(YEAR, 11, 19),
        1,
        "A hijacked Finance mailbox sends phishing mail",
        (("Finance", "Engineering"), ("Finance", "IT"), ("Finance", "Sales")),
        24,
        3,
        STAFF["Finance"][4],
    ),
)


def generate_mail() -> dict[date, Counter[Pair]]:
    """Messages by day and by sender and recipient. Most days off have none."""
    random = Random(SEED)
    relations = _working_relations(random)
    mail = {day: _routine(random, relations, day) for day in DAYS if day.year == YEAR}
    for episode in EPISODES:
        for day in episode.days:
            mail[day].update(_burst(random, episode))
    return mail


def _working_relations(random: Random) -> dict[Pair, float]:
    """Each pair that works together, with its chance of writing on a working day."""
    chief = STAFF["Executive"][0]
    pairs: list[Pair] = []
    for lead, *team in STAFF.values():
        pairs += [(lead, member) for member in team]
        pairs += zip(team[::2], team[1::2], strict=False)
        if lead != chief:
            pairs.append((chief, lead))
    for (first, second), count in LIAISONS.items():
        pairs += [(random.choice(STAFF[first]), random.choice(STAFF[second])) for _ in range(count)]
    return {pair: random.uniform(0.1, 0.45) for pair in pairs}


def _routine(random: Random, relations: dict[Pair, float], day: date) -> Counter[Pair]:
    activity = WEEKDAY_ACTIVITY[day.weekday()] if is_workday(day) else 0.04
    if day.month in QUIET_MONTHS:
        activity *= 0.85
    messages: Counter[Pair] = Counter()
    for pair, chance in relations.items():
        if random.random() < chance * activity:
            sender, recipient = random.sample(pair, 2)
            messages[sender, recipient] += random.choice((1, 1, 1, 1, 2, 2, 3))
            if random.random() < 0.5:
                messages[recipient, sender] += random.choice((1, 1, 2))
    return messages


def _burst(random: Random, episode: Episode) -> Counter[Pair]:
    messages: Counter[Pair] = Counter()
    for _ in range(episode.threads):
        source, target = random.choice(episode.departments)
        sender = episode.sole_sender or random.choice(STAFF[source])
        recipient = random.choice(STAFF[target])
        messages[sender, recipient] += random.randint(2, episode.most_messages)
        if not episode.sole_sender and random.random() < 0.6:
            messages[recipient, sender] += random.randint(1, episode.most_messages // 2)
    return messages
