import pytest


@pytest.fixture(params=["plain", "compiled"])
def kernels(request, monkeypatch):
    """Run the test once on each path of the kernels. The value is 1 on the compiled one."""
    monkeypatch.setenv("SMTENERGY_KERNELS", request.param)
    return int(request.param == "compiled")


@pytest.fixture
def compiled(monkeypatch):
    monkeypatch.setenv("SMTENERGY_KERNELS", "compiled")
