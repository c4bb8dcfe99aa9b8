"""The kinds of certificate, their checker, and the strategies that they describe."""
