import pytest
from pm4py.objects.petri_net.inhibitor_reset import semantics
from pm4py.objects.petri_net.obj import Marking, ResetInhibitorNet
from pm4py.objects.petri_net.utils.petri_utils import add_arc_from_to, add_place, add_transition

import lfs_tool as lfs


def markings(net, start):
    """How many markings pm4py itself reaches."""
    found = [start]
    for marking in found:
        for transition in semantics.enabled_transitions(net, marking):
            after = semantics.execute(transition, net, marking)
            found += [after] * (after not in found)
    return len(found)


@pytest.fixture
def parts():
    net = ResetInhibitorNet("gate")
    waiting, inside = add_place(net, "p"), add_place(net, "p")
    enter, leave = add_transition(net, "t", "enter"), add_transition(net, "u", None)
    add_arc_from_to(waiting, enter, net, weight=2)
    add_arc_from_to(enter, inside, net)
    add_arc_from_to(inside, leave, net)
    add_arc_from_to(inside, enter, net, weight=3, type="inhibitor")
    return net, waiting, inside, enter


def test_a_net_fires_as_in_pm4py(parts):
    theirs, waiting, inside, enter = parts
    start = Marking({waiting: 6})
    net = lfs.from_pm4py(theirs, start)
    assert sorted(net.places) == ["p", "p#2"]
    with pytest.warns(lfs.Note):
        again, start_again, _ = net.to_pm4py()
    assert net.behaviour().markings == markings(theirs, start) == markings(again, start_again) == 7
    assert list(net.reach(Marking({waiting: 2, inside: 1})).sequence.labels()) == ["enter", "u", "enter"]
    assert net.check(["enter", "enter"]).sequence == ["t", "u", "t"]
    assert net.solve({enter: 1})


def test_a_reset_arc_is_refused(parts):
    theirs, waiting, _, enter = parts
    add_arc_from_to(waiting, enter, theirs, type="reset")
    with pytest.raises(lfs.Error, match="reset arc"):
        lfs.from_pm4py(theirs, Marking())


def test_a_workflow_goes_to_pm4py_and_back():
    ours = lfs.read("fixtures/claim.pnml")
    again = lfs.from_pm4py(*ours.to_pm4py())
    assert (again.transitions, again.info().net) == (ours.transitions, ours.info().net)
    assert again.info().final_marking == ours.info().final_marking
