"""Timing several pieces of work side by side."""

import gc
import statistics
import time


def medians(works, rounds):
    """The median seconds of each work. They take turns, so that noise falls on all alike."""
    times = {name: [] for name in works}
    for _ in range(rounds + 1):
        for name, work in works.items():
            gc.collect()
            start = time.perf_counter()
            result = work()
            gc.collect(0)  # what a paused collector has put off is part of the cost
            times[name].append(time.perf_counter() - start)
            del result
    return {name: statistics.median(taken[1:]) for name, taken in times.items()}
