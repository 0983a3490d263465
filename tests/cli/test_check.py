import inspect

import pytest

import tangle_phylo as tp
from tangle_phylo.cli.check import command
from tangle_phylo.cli.main import main

FILES = ["host.nwk", "parasite.nwk", "links.csv"]


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "host.nwk").write_text("((Pica_pica:1,B:1)60:1,C:1,D:1);\n(Pica_pica,B);")
    (tmp_path / "parasite.nwk").write_text("((x,y)0.9,z);")
    (tmp_path / "links.csv").write_text("host,parasite,n\npica pica,y,1\nB,x,2\nPica_pika,z,3\n")


def test_the_report(capsys):
    assert main(["check", *FILES]) == 0
    out, err = capsys.readouterr()
    for line in [
        "Host tree: host.nwk (Newick; tree 1 of 2)",
        "  lengths on 5 of 5 branches, support from 60 to 60, 1 polytomy",
        "  2 tips without a link: 'C', 'D'",
        "  2 links, one to one",
        "  1 crossing as the trees are written",
        "  host 'pica pica' is 'Pica_pica'",
        "  host 'Pica_pika', nearest 'Pica_pica'",
        "  line 4: 'Pica_pika', 'z'",
    ]:
        assert line in out.splitlines()
    assert not err


def test_thresholds_for_both_trees_and_for_one(capsys):
    flags = ["--collapse-support", "parasite=0.5", "--collapse-support", "70"]
    assert main(["check", *FILES, *flags]) == 0
    out = capsys.readouterr().out
    assert "tree 1 of 2; 1 branch collapsed" in out
    assert "Newick; 0 branches collapsed" in out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([*FILES, "--strict"], "links.csv, line 4"),
        ([*FILES, "--collapse-length", "guest=1"], "host=NUMBER"),
        (["missing.nwk"], "missing.nwk: no such file"),
        (["host.nwk", "links.csv"], "links.csv: this is not a tree: it looks like a table"),
    ],
)
def test_bad_input_exits_2(arguments, words, capsys):
    assert main(["check", *arguments]) == 2
    assert words in capsys.readouterr().err


def test_the_command_offers_every_argument_of_load():
    assert [option.name for option in command.params] == list(inspect.signature(tp.load).parameters)
