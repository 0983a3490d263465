"""A batch, its summary and its overview, without Snakemake."""

import csv
import json
import shutil
from pathlib import Path

import pytest

from tangle_phylo.batch import runner
from tangle_phylo.batch.overview import overview
from tangle_phylo.batch.summary import entry_of, write_summary

SHEET = "id,host,parasite,Genus\nx,h.nwk,p.nwk,=Geomys\ny,h.nwk,q.nwk,\n"


@pytest.fixture
def run(planned, monkeypatch):
    """Runs the sheet as one batch, and gives its exit code and the steps that it ran."""
    shutil.copy("p.nwk", "q.nwk")
    ran, run_step = [], runner._run_step

    def spy(step, log):
        ran.append(f"{log.parent.name}/{log.stem}")
        return run_step(step, log)

    def run(**config):
        ran.clear()
        plan = planned(SHEET, **{"batch_size": 2, "figure": "html", "permutations": 9} | config)
        return runner.run_batch(runner.tasks_of(plan, "1", "logs")), ran[:]

    monkeypatch.setattr(runner, "_run_step", spy)
    return run


def test_only_what_changed_is_run_again(run):
    assert run() == (0, ["x/layout", "x/html", "y/layout", "y/html"])
    assert run() == (0, [])
    assert run(curved=True, title="New") == (0, ["x/html", "y/html"])
    run()
    shutil.copy("h.nwk", "q.nwk")
    assert run() == (0, ["y/layout", "y/html"])
    Path("results/pairs/x/nodes.tsv").write_text("half a fi")
    assert run() == (0, ["x/layout"])
    Path("results/pairs/x", runner.STAMP).write_text('{"layo')
    assert run() == (0, ["x/layout", "x/html"])


def test_a_bad_pair_loses_its_old_results_and_costs_no_other(run, capsys):
    run()
    Path("p.nwk").write_text("((a,b),(c,")
    assert run(title="New") == (1, ["x/layout", "y/html"])
    assert not list(Path("results/pairs/x").glob("[!.]*"))
    assert "Error: p.nwk" in Path("logs/pairs/x/layout.log").read_text()
    assert "Error: p.nwk" in capsys.readouterr().out


def test_a_crash_is_logged_and_an_interrupt_ends_the_batch(run, monkeypatch, capsys):
    monkeypatch.setattr(runner, "main", lambda arguments: 1 / 0)
    assert run() == (1, ["x/layout", "y/layout"])
    assert "ZeroDivisionError" in capsys.readouterr().out
    monkeypatch.setattr(runner, "main", lambda arguments: 130)
    with pytest.raises(KeyboardInterrupt):
        run()


def test_a_figure_can_be_coloured_by_congruence(run):
    assert run(congruence=True, color_links="paco_residual")[0] == 0
    assert "paco_residual" in Path("results/pairs/x/tanglegram.html").read_text()


def test_the_summary_has_a_row_for_each_finished_pair(planned, capsys):
    Path("p.nwk").write_text("((a:1,c:1):1,(b:1,d:2):1,e:1);")
    Path("links.csv").write_text("host,parasite\na,a\nb,b\nc,c\nd,d\nzebra,e\n")
    sheet = "id,host,parasite,links,Genus\nx,h.nwk,p.nwk,links.csv,=Geomys\ny,h.nwk,sheet,,\n"
    plan = planned(sheet, batch_size=2, figure="none", congruence=True, paco=False)
    assert runner.run_batch(runner.tasks_of(plan, "1", "logs")) == 1
    entries = [entry_of(sample, plan.folder(id)) for id, sample in plan.samples.items()]
    write_summary(entries, Path("summary.tsv"))

    (row,) = csv.DictReader(Path("summary.tsv").read_text().splitlines(), delimiter="\t")
    parafit = json.loads(Path("results/pairs/x/congruence.json").read_text())["parafit"]
    assert list(row.values())[:6] == ["x", "4", "5", "4", "1", "1"]
    assert (row["left_out_links"], row["left_out_names"]) == ("1", "zebra")
    assert (float(row["parafit_p_value"]), row["paco_p_value"]) == (parafit["p_value"], "")
    assert row["Genus"] == "'=Geomys"
    assert "y has no layout" in capsys.readouterr().out


@pytest.mark.parametrize("count", [1, 40, 41])
@pytest.mark.parametrize("scale", [0, 1, 10**6])
def test_the_overview_marks_every_pair_as_proven_or_not(count, scale):
    rows = [
        {"id": f"x{n}", "input_crossings": 3 * n * scale, "crossings": n * scale, "lower_bound": 0}
        for n in range(count)
    ]
    figure = overview(rows)
    figure.draw_without_rendering()
    marks = {line.get_label(): len(line.get_xdata()) for line in figure.axes[0].lines}
    proven = 1 if scale else count
    assert marks["untangled, proven"] == proven
    assert marks.get("untangled, not proven", 0) == count - proven
    if count > 40:
        assert sum(bar.get_height() for bar in figure.axes[1].patches) == count
