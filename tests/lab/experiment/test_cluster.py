"""A real Dask cluster of two worker processes, on loopback only."""

import os
import shlex
import signal
import socket
import sys

import psutil
import pytest

import smtenergy as se
from smtenergy import limits
from smtenergy.lab.workers import cluster as cluster_module
from tests.processes import all_end

distributed = pytest.importorskip("distributed")

SPEC = {
    "engines": ["explicit"],
    "seeds": list(range(30)),
    "games": [{"family": "bipartite", "states": 60, "weak": 60, "credit": 30}],
}


@pytest.fixture(scope="module")
def cluster():
    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        processes=True,
        protocol="tcp",
        host="127.0.0.1",
        dashboard_address=None,
        worker_dashboard_address=None,
    ) as running:
        assert running.scheduler_address.startswith("tcp://127.0.0.1:")
        yield running


def test_a_crosscheck_on_the_cluster_finds_what_a_local_one_does(cluster):
    options = {"random": 12, "bounds": "weak", "engines": "explicit", "external": lambda game: 1}
    there = se.crosscheck(**options, scheduler=cluster.scheduler_address).to_dict()
    here = se.crosscheck(**options).to_dict()
    assert there["findings"] and there | {"solvers": None} == here | {"solvers": None}
    for nanny in cluster.workers.values():
        assert all_end([child.pid for child in psutil.Process(nanny.pid).children()])


def test_a_function_runs_on_the_cluster_and_its_wrong_verdict_is_exposed(cluster, tmp_path):
    games = [{"family": "pumps", "toll": 3, "weak": [2, 9]}]
    spec = {"engines": [{"name": "mine", "function": lambda game: 1}], "games": games}
    rows = se.experiment(spec, tmp_path, scheduler=cluster.scheduler_address).rows
    assert [(row["engine"], row["status"]) for row in rows] == [
        ("mine", "wrong"),
        ("mine", "solved"),
    ]


def test_a_worker_killed_midway_changes_no_verdict(cluster, tmp_path, monkeypatch):
    killed = []

    def kill_a_busy_worker(status):
        if status.startswith("experiment: 5 of"):
            workers = cluster.scheduler.workers
            busy = next(n for n in cluster.workers.values() if workers[n.worker_address].processing)
            killed.extend([busy.pid, *(c.pid for c in psutil.Process(busy.pid).children())])
            os.kill(busy.pid, signal.SIGKILL)

    with monkeypatch.context() as patch:
        patch.setattr(limits, "listeners", [kill_a_busy_worker])
        there = se.experiment(SPEC, tmp_path / "there", scheduler=cluster.scheduler_address)
    here = se.experiment(SPEC, tmp_path / "here")
    assert len(killed) > 1 and all_end(killed)
    assert [row["winner"] for row in there.rows] == [row["winner"] for row in here.rows]
    assert {row["winner"] for row in there.rows} == {1, 2}
    assert (tmp_path / "there" / "results.jsonl").read_text().count("\n") == 30


def test_a_task_that_keeps_killing_dask_workers_costs_one_row(cluster, tmp_path, monkeypatch):
    """On one toll the solver kills the Dask worker, which is the parent of its own parent."""
    monkeypatch.setattr(cluster.scheduler, "allowed_failures", 0)  # the default takes 4 restarts
    script = 'grep -q 77777 "$0" && kill -KILL $(cut -d" " -f4 /proc/$PPID/stat); echo unknown'
    engine = {"engine": "invariant", "solver": shlex.join(["sh", "-c", script, "{}"])}
    spec = {"engines": [engine], "games": [{"family": "pumps", "toll": [5, 77777, 6]}]}
    rows = se.experiment(spec, tmp_path, scheduler=cluster.scheduler_address).rows
    assert [row["status"] for row in rows] == ["unknown", "crashed", "unknown"]
    assert "Dask workers died under it" in rows[1]["reason"]
    assert se.experiment(spec, tmp_path).ran == 0


def test_a_scheduler_that_does_not_answer_gets_one_line(tmp_path, monkeypatch):
    monkeypatch.setattr(cluster_module, "_CONNECT", 0.2)
    with socket.socket() as unused, pytest.raises(se.InputError, match="no Dask scheduler answers"):
        unused.bind(("127.0.0.1", 0))
        se.experiment(SPEC, tmp_path, scheduler=f"tcp://127.0.0.1:{unused.getsockname()[1]}")


@pytest.mark.parametrize(
    ("place", "words"),
    [
        ({"scheduler": ""}, "is not an address"),
        ({"scheduler": "tcp://:8786"}, "is not an address"),
        ({"scheduler": "127.0.0.1:1", "jobs": 2}, "leave jobs out"),
        ({"scheduler": "127.0.0.1:1"}, "this needs Dask"),
    ],
)
def test_bad_places_are_refused(tmp_path, monkeypatch, place, words):
    monkeypatch.setitem(sys.modules, "distributed", None)  # so that nothing can connect
    with pytest.raises(se.InputError, match=words):
        se.experiment(SPEC, tmp_path, **place)
