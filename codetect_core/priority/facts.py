"""What is known of a partition's bookings without their peers."""

from functools import partial

from codetect_core.base.arrays import group_totals
from codetect_core.priority.bookings import money
from codetect_core.priority.population import Relations
from codetect_core.priority.survey import Survey


class Facts:
    def __init__(self, survey: Survey, relations: Relations) -> None:
        self.survey, self.relations = survey, relations
        self.bookings, self.events, self.ties = survey.bookings, survey.events, relations.ties
        self.money = partial(money, relations.currency)
        self.node_titles = survey.dataset.database.catalog["title"].to_numpy()
        self.is_event = self.events.ordinary >= 0
        self.is_bundled = group_totals(self.bookings.entry) > 1
        self.is_correction = self.ties.every["undoes_surely"].to_numpy(copy=True)
        undoing = self.ties.undoing.index.to_numpy()
        for words in "correction", "credit":
            self.is_correction[undoing] |= survey.says(words, undoing)
