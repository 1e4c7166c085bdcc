"""Figures 5 and 6: the time and memory that choosing takes."""

import os
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, wait
from dataclasses import replace
from multiprocessing import get_context

import psutil

from recsub.choose import ALGORITHMS, BASE_BYTES, choose, warm_up
from recsub.choose.problem import Choice, Problem
from recsub.memory import MIB
from recsub.paper.trial import Lab, Setup, Trial

_POLL_SECONDS = 0.002


def measure(lab: Lab, setups: Sequence[Setup], algorithm: str) -> Iterator[Trial]:
    """Trials with their cost. `setups` must grow, as a process keeps memory that it has freed.

    The algorithm has a new process to itself. Its memory is the peak of that process, less what it
    held with the libraries and kernels loaded. It is watched from outside, as the operating
    system's own peak would include the compiler's.
    """
    # Compiled here, the kernels leave no freed memory in the new process for a trial to reuse.
    warm_up(algorithm, lab.scratch)
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        process = psutil.Process(pool.submit(os.getpid).result())
        pool.submit(warm_up, algorithm, lab.scratch).result()
        idle = process.memory_info().rss
        for setup in setups:
            lab.announce(setup, algorithm)
            problem = setup.problem(lab.scratch, lab.seed)
            if not ALGORITHMS[algorithm].bytes_per_edge:
                # Given more memory than it needs, a streaming algorithm sorts in larger runs.
                problem = replace(problem, memory_bytes=BASE_BYTES)
            running, peak, done = pool.submit(_timed, problem, algorithm), idle, False
            while not done:
                done = bool(wait([running], _POLL_SECONDS).done)
                peak = max(peak, process.memory_info().rss)
            choice, seconds = running.result()
            if not choice.fallback:
                yield replace(
                    setup.trial(algorithm, setup.covered(choice)),
                    cpu_seconds=round(seconds, 4),
                    memory_mib=round((peak - idle) / MIB, 2),
                )


def _timed(problem: Problem, algorithm: str) -> tuple[Choice, float]:
    started = time.process_time()
    choice = choose(problem, algorithm)
    return choice, time.process_time() - started
