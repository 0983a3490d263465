"""Rows that stand for many pairs, and batches."""

import shutil
from pathlib import Path

import pytest

from tangle_phylo import InputError


def copies(*paths):
    for path in map(Path, paths):
        path.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy("p.nwk", path)


def rows(count):
    return "id,host,parasite\n" + "".join(f"x{n},h.nwk,p.nwk\n" for n in range(count))


def test_a_pattern_stands_for_each_file_in_natural_order(planned):
    copies("genes [a]/g10.nwk", "genes [a]/g2.nwk", "genes [a]/it's.nwk", "genes [a]/.hidden.nwk")
    plan = planned("id,host,parasite\ngene,h.nwk,./genes [a]/*.nwk")
    assert list(plan.samples) == ["gene-g2", "gene-g10", "gene-it_s"]
    assert plan.step("gene-it_s", "layout").inputs == ["h.nwk", "./genes [a]/it's.nwk"]


def test_patterns_in_one_row_are_paired_by_what_they_match(planned):
    copies("s/a/host.nwk", "s/a/parasite.nwk", "s/b/host.nwk")
    sheet = "id,host,parasite\nstudy,s/*/host.nwk,s/*/parasite.nwk"
    with pytest.raises(InputError, match=r"line 2 .* no file 's/b/parasite.nwk'"):
        planned(sheet)
    copies("s/b/parasite.nwk")
    assert planned(sheet).step("study-b", "layout").inputs == ["s/b/host.nwk", "s/b/parasite.nwk"]


def test_all_stands_for_each_tree_of_each_file(planned):
    Path("run1.trees").write_text("(a,b);\n(b,a);\n")
    Path("run2.trees").write_text("#NEXUS\nbegin trees; tree one = (a,b); end;")
    plan = planned("id,host,parasite,parasite_tree\nx,h.nwk,run*.trees,all")
    assert list(plan.samples) == ["x-1-1", "x-1-2", "x-2-1"]
    assert "--parasite-tree=2" in plan.step("x-1-2", "layout").arguments


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("x,h.nwk,none/*.nwk,,", "no file matches 'none/\\*.nwk'"),
        ("x,*.nwk,*/*.nwk,,", "number of \\*"),
        ("x,h.nwk,gone.trees,,all", "line 2 .*gone.trees: no such file"),
        ("x,h.nwk,two.trees,all,all", "1 host trees cannot be paired"),
        ("x,h.nwk,two.trees,,all\nx-2,h.nwk,p.nwk,,", "line 2 has the id 'x-2' too"),
    ],
)
def test_bad_expansions(planned, row, message):
    Path("two.trees").write_text("(a,b);\n(b,a);\n")
    with pytest.raises(InputError, match=message):
        planned("id,host,parasite,host_tree,parasite_tree\n" + row)


@pytest.mark.parametrize(
    ("count", "config", "singles", "sizes"),
    [
        (50, {}, 50, []),
        (60, {}, 0, [3] * 20),
        (2_100, {}, 0, [100] * 21),
        (1_000, {"time_limit": 900}, 0, [4] * 250),
        (60, {"time_limit": "inf"}, 60, []),
        (60, {"batch_size": 1}, 60, []),
        (7, {"batch_size": "3"}, 1, [3, 3]),
    ],
)
def test_every_pair_is_in_exactly_one_job(planned, count, config, singles, sizes):
    plan = planned(rows(count), **config)
    assert (len(plan.singles), [len(ids) for ids in plan.batches.values()]) == (singles, sizes)
    batched = [id for ids in plan.batches.values() for id in ids]
    assert sorted(plan.singles + batched) == sorted(plan.samples)
