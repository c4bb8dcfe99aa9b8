"""Least credits under lower and weak bounds."""

from smtenergy.engines.credit.driver import least_credits, solve

__all__ = ["least_credits", "solve"]
