"""Each method answers as its command does."""

import json
import re
import shlex
from pathlib import Path

import pytest

import lfs_tool as lfs

ROUND = {"mix": 4, "bake": 3, "pack": 2}
CASES = [
    ("analyze workshop", {}),
    ("analyze claim --counts 1 --longest --draw-order", {"counts": 1, "longest": True, "draw_order": True}),
    ("behaviour claim", {}),
    ("behaviour claim --only safe --require sound", {"only": "safe", "require": ["sound"]}),
    ("info bakery --nodes", {"nodes": True}),
    ("solve fig1 --counts 1,5,5,1 --seed 3", {"counts": [1, 5, 5, 1], "seed": 3}),
    ("solve fig1 --counts 1 --method ywlfs --explain", {"counts": 1, "method": "ywlfs", "explain": True}),
    (
        "solve fig1 --counts 1 --orders 3 --stats --without learning",
        {"counts": 1, "orders": 3, "stats": True, "without": "learning"},
    ),
    ("solve fig1 --counts 1,2,2,1 --single-round", {"counts": (1, 2, 2, 1), "single_round": True}),
    ("solve bakery --counts 4,3,2 --proof no.txt", {"counts": ROUND, "proof": "no.txt"}),
    (
        "solve bakery --counts pack=1,*=? --marking rack_room=9,shelf_room=9",
        {"counts": "pack=1,*=?", "marking": {"rack_room": 9, "shelf_room": 9}},
    ),
    ("schedule workshop --durations 2.5", {"durations": 2.5}),
    ("schedule workshop --cyclic --holds 1", {"cyclic": True, "holds": 1}),
    ("schedule fig1 --target p4>=1 --durations 1", {"target": "p4>=1", "durations": 1}),
    ("check fig1 --sequence t1,t4,t2", {"sequence": ["t1", "t4", "t2"]}),
    ("check fig1 --sequence t1,t4 --counts 1 --exact", {"sequence": "t1 t4", "counts": 1, "exact": True}),
    (
        "check fig1 --schedule 'start,transition\n0,t1' --durations 2",
        {"schedule": [lfs.Firing("t1", 0, 2)], "durations": 2},
    ),
    ("reach claim", {}),
    ("reach claim --target closed>=2", {"target": "closed>=2"}),
    ("min-marking bakery --counts 4,3,2 --pin rack,shelf", {"counts": ROUND, "pin": ["rack", "shelf"]}),
    ("min-marking bakery --counts 4,3,2 --only rack_room", {"counts": ROUND, "only": ["rack_room"]}),
    ("invariants workshop --only p --limit 2", {"only": "p", "limit": 2}),
    ("convert claim -o out.txt --to lola", {"output": "out.txt", "to": "lola"}),
]


@pytest.mark.filterwarnings("ignore::lfs_tool.Note")
@pytest.mark.parametrize(("line", "keywords"), CASES)
def test_a_method_gives_the_json_the_status_and_the_picture_of_its_command(command, line, keywords):
    name, net, *options = shlex.split(line)
    path = f"fixtures/{net}.pnml"
    answer = getattr(lfs.read(path), name.replace("-", "_"))(threads=1, svg="ours.svg", **keywords)
    ran = command(name, path, *options, "--threads", "1", "--json", "--svg", "theirs.svg")
    assert answer.to_dict() == json.loads(ran.stdout)
    assert bool(answer) == (ran.returncode == 0)
    assert Path("ours.svg").read_bytes() == Path("theirs.svg").read_bytes() == answer._repr_svg_().encode()
    assert [key for key in answer.to_dict() if not hasattr(answer, key)] == ["schema"]
    assert repr(answer).startswith(type(answer).__name__)


def test_each_command_has_a_case(command):
    listed = re.findall(r"^  ([a-z-]+)  +[A-Z]", command("--help").stdout, re.MULTILINE)
    assert set(listed) - {"generate", "help"} == {line.split()[0] for line, _ in CASES}


def test_a_certificate_is_checked(command, bakery):
    answer = bakery.solve(ROUND, proof=True)
    answer.save("no.proof")
    checked = bakery.check_proof(answer.render("proof"), ROUND)
    ran = command("check", "fixtures/bakery.pnml", "--counts", "4,3,2", "--proof", "no.proof", "--json")
    assert checked.valid
    assert checked.to_dict() == json.loads(ran.stdout)
    assert not bakery.check_proof(Path("no.proof"), {"mix": 1})


def test_an_answer_prints_as_the_report(command):
    assert f"{lfs.read('fixtures/claim.pnml').analyze()}\n" == command("analyze", "fixtures/claim.pnml").stdout


def test_an_error_has_the_json_of_the_command(command):
    Path("cut.pnml").write_text("<pnml>\n<net><place id='p'></net>")
    with pytest.raises(lfs.Error, match=r"^cut\.pnml:2:\d+: ") as raised:
        lfs.read("cut.pnml")
    assert raised.value.to_dict() == json.loads(command("info", "cut.pnml", "--json").stdout)
