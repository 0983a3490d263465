"""The workflow under real Snakemake."""

import json
import re
import shutil
import time
from pathlib import Path

import pytest

import tangle_phylo as tp

HEADER = ("id", "host", "parasite")
GATHERING = {"summary", "overview"}


def test_the_example_runs_reruns_only_what_changed_and_reports(project):
    assert "left out links" not in project.run()
    summary = project.table()
    assert list(summary) == ["gophers-lice", "simulated-switches", "simulated-network"]
    for id, row in summary.items():
        layout = tp.read_layout(project / f"results/pairs/{id}")
        assert int(row["crossings"]) == layout.crossings < int(row["input_crossings"])
        assert "<svg" in (project / f"results/pairs/{id}/tanglegram.svg").read_text()
        assert id in (project / "results/overview.svg").read_text()
    assert "Nothing to be done" in project.run()

    assert "never awaited" not in project.run("--report", "report.html")
    report = (project / "report.html").read_text()
    for caption in ("no evidence of co-evolution", "A row for each pair", "Lines join associated"):
        assert caption in report

    figures = {f"pairs/{id}/{format}" for id in summary for format in ("svg", "html")}
    assert project.jobs("--config", "color_tips=host") == figures
    links = project / "data/gophers-lice/links.tsv"
    links.write_text(links.read_text() + "T.bottae\tG.ewingi\n")
    steps = {f"pairs/gophers-lice/{step}" for step in ("layout", "svg", "html")}
    assert project.jobs() == steps | GATHERING


def test_the_console_tells_of_links_that_were_left_out(project):
    project.write("links.csv", "a,a\nb,b\nc,typo\n")
    rows = ("x", "h.nwk", "p.nwk", "links.csv"), ("y", "h.nwk", "p.nwk", "")
    project.sheet((*HEADER, "associations"), *rows)
    output = project.run("results/summary.tsv", "--config", "figure=none")
    assert re.search("Warning: 1 of 2 pairs left out links .* of results/summary.tsv", output)


def test_lint_asks_only_for_an_environment(project):
    findings = set(re.findall(r"\* (.*):", project.run("--lint", fails=True)))
    assert findings == {"Specify a conda environment or container for each rule."}


def test_bad_rows_are_named_before_any_job_starts(project):
    project.sheet(HEADER, ("a", "h.nwk", "p.nwk"), ("a", "h.nwk", "gone"), ("..", "h.nwk", "p.nwk"))
    output = project.run(fails=True)
    assert all(text in output for text in ("id 'a' too", "no file 'gone'", "id is '..'"))
    assert "Traceback" not in output
    assert not (project / "results").exists()


@pytest.mark.parametrize("batch_size", [1, 3])
def test_a_bad_pair_stops_no_other_and_odd_paths_work(project, batch_size):
    odd = '-it\'s a "$HOME" `tree`.nwk'
    shutil.copy(project / "p.nwk", project / odd)
    project.write("bad.nwk", "((a,b),(c,")
    project.write("config/config.yaml", f"{{batch_size: {batch_size}, figure: none}}")
    project.sheet(HEADER, ("bad", "h.nwk", "bad.nwk"), ("odd", "h.nwk", odd), ("z", *["h.nwk"] * 2))
    assert "Error: bad.nwk" in project.run("--keep-going", fails=True)
    log = (project / "logs/pairs/bad/layout.log").read_text()
    assert log.startswith("Error: bad.nwk")
    assert "Traceback" not in log
    project.run("partial_summary")
    assert list(project.table("results/partial_summary.tsv")) == ["odd", "z"]

    finished = (project / "results/pairs/odd/layout.json").stat().st_mtime_ns
    project.write("bad.nwk", "((a,b),(c,d));")
    project.run("results/summary.tsv")
    assert [row["crossings"] for row in project.table().values()] == ["0", "1", "0"]
    assert (project / "results/pairs/odd/layout.json").stat().st_mtime_ns == finished
    assert project.jobs("partial_summary") == {"partial_summary"}


@pytest.mark.parametrize(("batch_size", "count"), [(1, 3), (8, 8)])
def test_a_killed_run_resumes(project, batch_size, count):
    project.write("config/config.yaml", f"batch_size: {batch_size}")
    project.sheet(HEADER, *((f"x{n}", "h.nwk", "p.nwk") for n in range(count)))
    pairs = project / "results/pairs"
    with project.started() as process:
        while not (figures := list(pairs.glob("*/tanglegram.svg"))):
            assert process.poll() is None, process.stdout.read()
            time.sleep(0.01)
    assert len(list(pairs.glob("*/tanglegram.svg"))) < count
    solved = figures[0].with_name("layout.json")
    finished = solved.stat().st_mtime_ns

    project.run("--unlock")
    project.run()
    assert solved.stat().st_mtime_ns == finished
    assert len(project.table()) == count
    for name in ("layout.json", "nodes.tsv", "host.rotated.nwk", "tanglegram.svg"):
        assert len({(pairs / f"x{n}" / name).read_bytes() for n in range(count)}) == 1


def test_batches_and_single_jobs_never_trust_each_other_s_results(project):
    def method_after(*settings):
        project.run("results/summary.tsv", "--config", "figure=none", *settings)
        return project.table()["x"]["method"]

    project.sheet(HEADER, ("x", "h.nwk", "p.nwk"), ("y", "p.nwk", "h.nwk"))
    assert method_after("batch_size=2", "method=multi") == "multi"
    assert method_after("batch_size=1", "method=iterated") == "iterated"
    assert method_after("batch_size=2", "method=multi") == "multi"
    settings = ("--config", "figure=none", "batch_size=2", "method=multi")
    assert project.jobs(*settings) == {"overview"}
    (project / "results/pairs/y/nodes.tsv").unlink()
    assert project.jobs(*settings) == {"batches/1", *GATHERING}


def test_the_documented_module_takes_trees_from_upstream_rules(project):
    page = (Path(__file__).parents[2] / "docs" / "workflow.md").read_text()
    project.write("Snakefile", re.search(r"```snakemake\n(.*?)```", page, re.DOTALL)[1])
    project.write("pairs.csv", re.search(r"`pairs.csv`:\n+```text\n(.*?)```", page, re.DOTALL)[1])
    project.run()
    rows = project.table("results/tanglegrams/summary.tsv")
    assert list(rows) == ["best", "sample-1", "sample-2"]
    assert {row["method"] for row in rows.values()} == {"iterated"}
    assert (project / "logs/tanglegrams/pairs/sample-2/layout.log").exists()
    assert "Nothing to be done" in project.run()
    project.write("Snakefile", (project / "Snakefile").read_text().replace("cat", "cat {input}"))
    project.run()
    assert "sample-3" in project.table("results/tanglegrams/summary.tsv")


def test_a_pattern_waits_for_the_rule_that_makes_its_folder(project):
    with (project / "workflow/Snakefile").open("a") as snakefile:
        snakefile.write(
            'rule genes:\n    output: directory("genes")\n'
            '    shell: "mkdir genes; cp h.nwk p.nwk genes"\n'
        )
    project.sheet(HEADER, ("gene", "h.nwk", "genes/*.nwk"), ("lost", "h.nwk", "gone"))
    assert "no file 'gone'" in project.run(fails=True)
    assert not (project / "genes").exists()
    project.sheet(HEADER, ("gene", "h.nwk", "genes/*.nwk"))
    project.run("results/summary.tsv", "--config", "figure=none", "batch_size=2", "congruence=true")
    rows = project.table()
    assert list(rows) == ["gene-h", "gene-p"]
    assert float(rows["gene-h"]["paco_statistic"]) < 1e-9 < float(rows["gene-p"]["paco_statistic"])


def test_a_cluster_gets_grouped_jobs_and_more_memory_on_retry(project):
    # As if the batch ran out of memory: its script's own failure branch marks the job as failed.
    project.write(
        "submit.sh",
        'echo "$1 $2" >> submitted.txt\n'
        'if [ "$1" = batch ] && [ "$2" -lt 3000 ]; then\n'
        '  eval "$(grep -o "touch [^|;]*jobfailed." "$3")"\n'
        'else sh "$3" >> jobs.log 2>&1 & fi\n'
        "echo $$\n",
    )
    shutil.copy(project / "p.nwk", project / 'a "$b".nwk')
    project.write("config/config.yaml", "{batch_size: 2, figure: html}")
    project.sheet(HEADER, *((id, "h.nwk", 'a "$b".nwk') for id in ("x", "y", "pair z")))
    project.run(
        *("--profile", "workflow/profiles/slurm", "--executor", "cluster-generic"),
        *("--cluster-generic-submit-cmd", "sh submit.sh {name} {resources.mem_mb}"),
        *("--seconds-between-status-checks", "1"),
    )
    submitted = [line.split() for line in (project / "submitted.txt").read_text().splitlines()]
    names = sorted(name for name, _ in submitted)
    assert names == ["batch", "batch", "overview", "pair_figure_layout", "summary"]
    first, second = (int(memory) for name, memory in submitted if name == "batch")
    assert second == 2 * first
    assert list(project.table()) == ["x", "y", "pair z"]
    assert json.loads((project / "results/pairs/pair z/layout.json").read_text())["crossings"] == 1
