"""Measures the time and the memory of many calls on a small net."""

import resource
import time

import lfs_tool as lfs

net = lfs.from_matrices([[1, 0, 0], [0, 1, 0], [0, 0, 1]], [[0, 0, 1], [1, 0, 0], [0, 1, 0]], [1, 0, 0])
for _ in range(5):
    started = time.perf_counter()
    found = sum(net.solve({"t0": 2, "t1": 2, "t2": 1}).verdict == "found" for _ in range(10_000))
    seconds, peak = time.perf_counter() - started, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    print(f"{found} found in {seconds:.2f} s; peak memory {peak}")
