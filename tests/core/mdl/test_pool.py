import random

import pytest

from codetect_core import Cancelled
from codetect_core.mdl import pool
from codetect_core.mdl.cover import Settings, cover_shape
from tests import naive


@pytest.fixture
def many_shapes(monkeypatch):
    monkeypatch.setattr(pool, "WORK_PER_BATCH", 100)
    rng = random.Random(3)
    return list({naive.largest_shape(naive.random_graph(rng, labels="Aé한")) for _ in range(200)})


def test_workers_give_the_covers_of_one_process(many_shapes):
    alone = {shape: cover_shape(shape, Settings()) for shape in many_shapes}
    assert pool.cover_shapes(many_shapes, Settings(), n_jobs=2) == alone


def test_cancelling_stops_the_workers(many_shapes, monkeypatch):
    children, start = [], pool._start_worker
    monkeypatch.setattr(pool, "_start_worker", lambda: children.append(start()) or children[-1])

    def cancel(*_):
        raise Cancelled

    with pytest.raises(Cancelled):
        pool.cover_shapes(many_shapes, Settings(), cancel, n_jobs=2)
    assert [child.poll() is not None for child in children] == [True, True]


def test_a_worker_that_died_is_never_taken_for_one_that_finished(many_shapes, monkeypatch):
    start = pool._start_worker

    def start_dead():
        child = start()
        child.kill()
        child.wait()
        return child

    monkeypatch.setattr(pool, "_start_worker", start_dead)
    with pytest.raises(RuntimeError, match="worker process stopped"):
        pool.cover_shapes(many_shapes, Settings(), n_jobs=2)
