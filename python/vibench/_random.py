"""Random streams that follow from (seed, problem, start), so that every row replays."""

import random
from collections.abc import Callable
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.random import Generator, default_rng


class Stream(IntEnum):
    METHOD = 1
    SAMPLE = 2
    GLOBAL_IN_BUILD = 3
    GLOBAL_IN_RUN = 4
    GLOBAL_IN_MEASURE = 5


def _words(seed: int, stream: Stream) -> list[int]:
    return [*divmod(seed, 2**32), int(stream)]


def generator(seed: int, stream: Stream) -> Generator:
    return default_rng(_words(seed, stream))


def seed_globals(seed: int, stream: Stream) -> None:
    """Both are Mersenne twisters, which would give the same numbers from the same words."""
    np.random.seed(_words(seed, stream))
    random.seed(seed << 8 | stream)


def draws_from_globals(action: Callable[[], object]) -> bool:
    def state() -> object:
        numpys: Any = np.random.get_state()
        return random.getstate(), numpys[1].tobytes(), numpys[2:]

    before = state()
    action()
    return state() != before


def with_own_globals(function: Callable[[Any], Any], seed: int) -> Callable[[Any], Any]:
    """For a measure, which must not move the method's streams by how often it is taken."""

    def apart(x: Any) -> Any:
        pythons, numpys = random.getstate(), np.random.get_state()
        seed_globals(seed, Stream.GLOBAL_IN_MEASURE)
        try:
            return function(x)
        finally:
            random.setstate(pythons)
            np.random.set_state(numpys)

    return apart
