"""Run many tasks, each in a process that can be killed, on local cores or on a cluster."""
