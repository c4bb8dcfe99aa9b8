"""Every published figure comes from `python -m benchmarks`. docs/performance.md has the method."""
