"""The package disturbs nothing in its process. No test looks at a clock: each search would last for ever."""

import json
import random
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pytest

import lfs_tool as lfs

COUNTS = "*=1,next_bin=15"


def bins(interval=""):
    """Sixteen bins that 80 items of 22 bits would have to fill exactly."""
    sizes = random.Random(1).sample(range(2**22), 80)
    room = -(-sum(sizes) // 16)
    items = "".join(f"tr pack{item} room*{size} -> used*{size}\n" for item, size in enumerate(sizes))
    return f"pl room ({room})\ntr next_bin {interval} used*{room} -> room*{room}\n{items}"


def threads():
    return len(list(Path("/proc/self/task").glob("*")))


def test_ctrl_c_from_another_thread_ends_a_search_and_leaves_nothing(capfd):
    net, before = lfs.parse(bins()), threads()
    # The timer can only run if the search has released the GIL.
    timer = threading.Timer(0.2, signal.raise_signal, [signal.SIGINT])
    timer.start()
    with pytest.raises(KeyboardInterrupt):
        net.solve(COUNTS, timeout=0, svg="late.svg")
    timer.join()
    assert net.solve({"pack0": 1})
    assert threads() <= before + 1  # The system may still list a thread that has just ended.
    assert not Path("late.svg").exists()
    assert capfd.readouterr() == ("", "")


def test_the_timeout_gives_unknown():
    answer = lfs.parse(bins()).solve(COUNTS, timeout=0.05)
    assert (answer.verdict, answer.stopped, bool(answer)) == ("unknown", "timeout", False)


def test_the_script_answers_after_ctrl_c(script):
    Path("bins.net").write_text(bins("[0,1]"))
    words = [script, "solve", "bins.net", "--counts", COUNTS, "--timeout", "0", "--json"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        child.stderr.readline()  # The warning on the interval comes once the net has been read.
        child.send_signal(signal.SIGINT)
        answer, complaints = child.communicate()
    assert (json.loads(answer)["stopped"], child.returncode, complaints) == ("cancelled", 3, b"")


def test_a_note_is_one_warning_from_the_callers_line():
    with pytest.warns(lfs.Note) as caught:
        answer = lfs.read("fixtures/answers-0.1/priority.net").info()
    assert [(note.filename, note.message.affects_firing) for note in caught] == [(__file__, True)]
    assert [note.code for note in answer.notes] == ["priorities"]


def test_nothing_else_is_imported():
    program = "import sys, lfs_tool; assert not {'numpy', 'pandas', 'pm4py', 'typing_extensions'} & set(sys.modules)"
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0
