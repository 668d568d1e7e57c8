"""The marked fronts of a decision split, as a union of boxes.

A middle front is marked if it lies at or after a label of the first part, and at or before a latest start of
the second. `early` and `late` are those parts' (offsets, labels); `late` is mirrored, so that its last
column belongs to the first machine and its times are negated.
"""

import numpy as np

from solvers.host.compiled import Array, kernel, stopped

Fronts = tuple[Array, Array]

# Three standard errors of an estimated volume stay within 1%.
_STANDARD_ERROR = 0.01 / 3
_FIRST_SAMPLES = 512


@kernel
def _latest(late: Array, row: int, machine: int) -> int:
    return -late[row, late.shape[1] - 2 - machine]


@kernel
def _volume(early: Array, row: int, late: Array, late_row: int) -> float:
    if early[row, 0] > _latest(late, late_row, 0):
        return 0.0
    volume = 1.0
    for machine in range(1, early.shape[1] - 1):
        volume *= max(0, _latest(late, late_row, machine) - early[row, machine] + 1)
    return volume


@kernel
def _rows(early: Fronts, late: Fronts, first: int) -> tuple[int, int, int, int]:
    second = (len(early[0]) - 2) ^ first
    return early[0][first], early[0][first + 1], late[0][second], late[0][second + 1]


@kernel
def running_volumes(early: Fronts, late: Fronts, firsts: Array, stop: Array) -> Array:
    """The volumes of all boxes, overlaps counted again, summed up to each subset."""
    volumes = np.zeros(len(firsts) + 1)
    for index in range(len(firsts)):
        begin, end, late_begin, late_end = _rows(early, late, firsts[index])
        volume = 0.0
        for row in range(begin, begin if stopped(stop) else end):
            for late_row in range(late_begin, late_end):
                volume += _volume(early[1], row, late[1], late_row)
        volumes[index + 1] = volumes[index] + volume
    return volumes


@kernel
def coverage(early: Fronts, late: Fronts, first: int, front: Array) -> int:
    """How many boxes of this subset hold the front."""
    begin, end, late_begin, late_end = _rows(early, late, first)
    before = after = 0
    for row in range(begin, end):
        inside = True
        for place in range(len(front)):
            inside &= early[1][row, place + 1] <= front[place]
        before += inside
    for row in range(late_begin, late_end if before else late_begin):
        inside = early[1][begin, 0] <= _latest(late[1], row, 0)
        for place in range(len(front)):
            inside &= front[place] <= _latest(late[1], row, place + 1)
        after += inside
    return before * after


@kernel
def _draw_in_box(early: Array, row: int, late: Array, late_row: int, front: Array) -> None:
    for place in range(len(front)):
        low, high = early[row, place + 1], _latest(late, late_row, place + 1)
        front[place] = min(high, low + int(np.random.random() * (high - low + 1)))


@kernel
def exact_area(early: Fronts, late: Fronts, firsts: Array, volumes: Array) -> float:
    """The union's size on three machines: sweep the second machine's time, one strip at a time."""
    area = 0.0
    for index in range(len(firsts)):
        if volumes[index + 1] == volumes[index]:
            continue
        begin, end, late_begin, late_end = _rows(early, late, firsts[index])
        time, beyond = 0, 2**62
        while time < beyond:
            low, high, change = beyond, -1, beyond
            for row in range(begin, end):
                if early[1][row, 1] <= time:
                    low = min(low, early[1][row, 2])
                else:
                    change = min(change, early[1][row, 1])
            for row in range(late_begin, late_end):
                if early[1][begin, 0] <= _latest(late[1], row, 0) and time <= _latest(late[1], row, 1):
                    high = max(high, _latest(late[1], row, 2))
                    change = min(change, _latest(late[1], row, 1) + 1)
            if low <= high:
                area += float(change - time) * (high - low + 1)
            time = change
    return area


@kernel
def estimated_volume(
    early: Fronts, late: Fronts, firsts: Array, volumes: Array, seed: int, stop: Array
) -> float:
    """The union's size after Karp and Luby: the boxes' volume times the mean of 1/coverage."""
    np.random.seed(seed)
    front = np.empty(early[1].shape[1] - 2, dtype=np.int64)
    total = squares = 0.0
    drawn, wanted = 0, _FIRST_SAMPLES
    while drawn < wanted and not stopped(stop):
        # The samples are evenly spaced, so that one pass over the boxes places them all.
        step = volumes[-1] / max(wanted - drawn, _FIRST_SAMPLES)
        ahead = np.random.random() * step
        for index in range(len(firsts)):
            if volumes[index + 1] - volumes[index] <= ahead:
                ahead -= volumes[index + 1] - volumes[index]
                continue
            begin, end, late_begin, late_end = _rows(early, late, firsts[index])
            for row in range(begin, end):
                for late_row in range(late_begin, late_end):
                    ahead -= _volume(early[1], row, late[1], late_row)
                    while ahead < 0:
                        _draw_in_box(early[1], row, late[1], late_row, front)
                        share = 1 / coverage(early, late, firsts[index], front)
                        total, squares = total + share, squares + share * share
                        drawn, ahead = drawn + 1, ahead + step
        wanted = int((drawn * squares / total**2 - 1) / _STANDARD_ERROR**2)
    return volumes[-1] * total / drawn if drawn else volumes[-1]


@kernel
def draw_front(early: Fronts, late: Fronts, firsts: Array, volumes: Array, seed: int) -> tuple[int, Array]:
    """A uniform point of the union: one from a box drawn by volume, kept with chance 1/coverage."""
    np.random.seed(seed)
    front = np.empty(early[1].shape[1] - 2, dtype=np.int64)
    while True:
        first = firsts[np.searchsorted(volumes, (1 - np.random.random()) * volumes[-1]) - 1]
        begin, end, late_begin, late_end = _rows(early, late, first)
        seen, box = 0.0, (begin, late_begin)
        for row in range(begin, end):
            for late_row in range(late_begin, late_end):
                volume = _volume(early[1], row, late[1], late_row)
                seen += volume
                if volume > 0 and np.random.random() * seen < volume:
                    box = (row, late_row)
        _draw_in_box(early[1], box[0], late[1], box[1], front)
        if np.random.random() * coverage(early, late, first, front) < 1:
            return first, front
