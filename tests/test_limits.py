"""The limit on memory is the least of those that the machine sets."""

import pytest

from smtenergy import limits


@pytest.mark.parametrize(
    ("groups", "files", "least"),
    [
        (
            "0::/system.slice/job_7/step_0\n",
            {
                "memory.max": "9000",
                "system.slice/job_7/memory.max": "4000",
                "system.slice/job_7/step_0/memory.max": "max",
                "system.slice/job_8/memory.max": "1000",
            },
            4000,
        ),
        (
            "5:cpu,cpuacct:/other\n4:memory:/slurm/job:7\n",
            {
                "memory/slurm/job:7/memory.limit_in_bytes": "3000\n",
                "memory/other/memory.limit_in_bytes": "1000",
            },
            3000,
        ),
        ("0::/as/the/host/names/it\n", {"memory.max": "2000"}, 2000),
        (None, {"memory.max": "2000"}, 2000),
        ("nonsense", {}, None),
    ],
)
def test_the_limit_of_any_enclosing_control_group_counts(tmp_path, groups, files, least):
    files = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in (files | ({"proc/self/cgroup": groups} if groups else {})).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert min(limits._container_limits(tmp_path), default=None) == least


def test_a_search_plans_on_half_of_the_limit(monkeypatch):
    monkeypatch.setattr(limits, "_container_limits", lambda: [4000])
    assert limits.memory() == 2000
