"""Sweeps over sets of levels that are held as words of bits, to reach or to survive.

It is the compiled twin of `engines.levels.fixpoints`, for when no certificate is wanted. It
writes through slices, which are views only in arrays, so it does not run on the plain machine.
"""

from smtenergy.kernels.words.sweeps import advance

__all__ = ["advance"]
