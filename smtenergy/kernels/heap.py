"""A four-way heap in two arrays, least key first. An item may be in it several times."""

from smtenergy.kernels.machine import Integers


def push(keys: Integers, items: Integers, size: int, key: int, item: int) -> int:
    """Add an item to a heap of this size, and return the new size."""
    at = size
    while at > 0 and keys[(at - 1) >> 2] > key:
        keys[at], items[at] = keys[(at - 1) >> 2], items[(at - 1) >> 2]
        at = (at - 1) >> 2
    keys[at], items[at] = key, item
    return size + 1


def drop(keys: Integers, items: Integers, size: int) -> int:
    """Remove `items[0]`, and return the new size."""
    size -= 1
    key, item, at = keys[size], items[size], 0
    while 4 * at + 1 < size:
        child = 4 * at + 1
        least = keys[child]
        for other in range(child + 1, min(child + 4, size)):
            if keys[other] < least:
                child, least = other, keys[other]
        if least >= key:
            break
        keys[at], items[at] = least, items[child]
        at = child
    keys[at], items[at] = key, item
    return size
