import os

import pytest

from pipeline.errors import EngineError
from pipeline.system.workers import local_workers


def test_results_come_in_order_from_other_processes_and_an_error_costs_only_its_item():
    with local_workers(2) as workers:
        results = workers.start(lambda number: (6 // number, os.getpid()), [1, 0, 2, 3], shares=2)
        first = next(results)
        with pytest.raises(ZeroDivisionError):
            next(results)
        done = [first, *results]
    assert [quotient for quotient, _ in done] == [6, 3, 2]
    assert os.getpid() not in {process for _, process in done}


@pytest.mark.parametrize(("wanted", "shares"), [(1, 8), (2, 1)])
def test_work_that_is_not_worth_a_second_process_stays_in_this_one(wanted, shares):
    with local_workers(wanted) as workers:
        assert set(workers.start(lambda _: os.getpid(), range(3), shares)) == {os.getpid()}


def test_a_worker_that_dies_is_explained():
    with local_workers(2) as workers, pytest.raises(EngineError, match="A worker was killed"):
        list(workers.start(os._exit, [9], shares=2))
