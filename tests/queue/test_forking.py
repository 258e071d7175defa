import os

import pytest

from pipeline.system.parallel import parallel_map


def test_the_work_is_shared_and_comes_back_in_order():
    done = parallel_map(lambda number: (number * number, os.getpid()), range(11), workers=3, fewest=2)
    assert [square for square, _ in done] == [0, 1, 4, 9, 16, 25, 36, 49, 64, 81, 100]
    assert len({process for _, process in done}) == 3


def test_the_share_of_a_child_that_dies_is_done_again():
    parent = os.getpid()
    assert parallel_map(lambda number: number if os.getpid() == parent else os._exit(9), range(6), 2, 1) == [
        0,
        1,
        2,
        3,
        4,
        5,
    ]


def test_an_error_in_a_child_s_share_is_raised():
    with pytest.raises(ZeroDivisionError):
        parallel_map(lambda number: 1 / (number - 1), range(4), 2, 1)
