"""Checks the soundness of the same workflow nets with lfs-tool and with pm4py's Woflan, and prints a table.

Each net is a random nesting of blocks, which is sound. Every other one then gets one more arc, which mostly spoils it.
"""

from __future__ import annotations

import argparse
import random
import signal
import statistics
import time
from typing import Any, Callable

import pm4py
from pm4py.algo.analysis.woflan import algorithm as woflan
from pm4py.objects.petri_net.utils.petri_utils import add_arc_from_to

import lfs_tool as lfs

SECONDS = 5


def tree(activities: range, draw: random.Random) -> str:
    if len(activities) == 1:
        return f"'a{activities[0]}'"
    cut = draw.randrange(1, len(activities))
    operator = draw.choice(["->", "->", "X", "+", "*"])
    return f"{operator}( {tree(activities[:cut], draw)}, {tree(activities[cut:], draw)} )"


def workflow(size: int, spoil: bool, draw: random.Random) -> Any:
    net, start, end = pm4py.convert_to_petri_net(pm4py.parse_process_tree(tree(range(size), draw)))
    if spoil:
        transition = draw.choice(sorted((it for it in net.transitions if it.label), key=lambda it: it.label))
        neighbours = {arc.source for arc in transition.in_arcs} | {arc.target for arc in transition.out_arcs}
        places = sorted(net.places - neighbours - {*start, *end}, key=lambda place: place.name)
        for place in draw.sample(places, min(1, len(places))):
            add_arc_from_to(*draw.sample([place, transition], 2), net)
    return net, start, end


def ours(parts: Any) -> bool | None:
    return lfs.from_pm4py(*parts).behaviour("sound", timeout=0)["sound"].holds


def theirs(parts: Any) -> bool | None:
    quiet = {woflan.Parameters.RETURN_ASAP_WHEN_NOT_SOUND: True, woflan.Parameters.PRINT_DIAGNOSTICS: False}
    return bool(woflan.apply(*parts, parameters=quiet))


def timed(check: Callable[[Any], bool | None], parts: Any) -> tuple[bool | None, float]:
    started = time.perf_counter()
    try:
        signal.alarm(SECONDS)
        verdict = check(parts)
        signal.alarm(0)
    except KeyboardInterrupt:
        verdict = None
    return verdict, time.perf_counter() - started


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    draw = random.Random(parser.parse_args().seed)
    signal.signal(signal.SIGALRM, signal.default_int_handler)
    print(
        "| activities | nets | sound | we decide | Woflan decides | verdicts that differ | its time over ours, median |"
    )
    print("| --- | --- | --- | --- | --- | --- | --- |")
    for size in (10, 20, 40):
        nets = [workflow(size, rank % 2 == 1, draw) for rank in range(20)]
        runs = [(*timed(ours, parts), *timed(theirs, parts)) for parts in nets]
        both = [(we != they, slow / quick) for we, quick, they, slow in runs if None not in (we, they)]
        decided = [sum(run[column] is not None for run in runs) for column in (0, 2)]
        sound, differ = sum(run[0] is True for run in runs), sum(differs for differs, _ in both)
        ratio = statistics.median(ratio for _, ratio in both)
        print(f"| {size} | {len(nets)} | {sound} | {decided[0]} | {decided[1]} | {differ} | {ratio:.0f} |", flush=True)


if __name__ == "__main__":
    main()
