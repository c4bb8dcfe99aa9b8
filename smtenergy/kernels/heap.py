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
        # With no branch to mispredict. A missing child reads as `key`, which is still at `size`.
        left, right = 4 * at + 1, min(4 * at + 3, size)
        left += keys[left + 1] < keys[left]
        right += keys[min(right + 1, size)] < keys[right]
        child = left + (right - left) * (keys[right] < keys[left])
        least = keys[child]
        if least >= key:
            break
        keys[at], items[at] = least, items[child]
        at = child
    keys[at], items[at] = key, item
    return size
