"""The hashes in a graph's fingerprint. Stored results hold it: never change them."""

from typing import Any

import numpy as np

from ._jit import kernel
from ._types import Integers, Vertices


@kernel
def checksums(packed: Any) -> Any:
    """What ``zlib.crc32`` gives for each text of ``Names.packed``."""
    table = np.arange(256)
    for _ in range(8):
        for byte in range(256):
            table[byte] = table[byte] >> 1 ^ 0xEDB88320 * (table[byte] & 1)
    found = np.empty(len(packed) // 8, np.uint64)
    at = count = 0
    while at < len(packed):
        length, checksum = 0, 0xFFFFFFFF
        for byte in range(8):
            length |= int(packed[at + byte]) << 8 * byte
        for byte in packed[at + 8 : at + 8 + length]:
            checksum = table[(checksum ^ byte) & 0xFF] ^ checksum >> 8
        found[count] = checksum ^ 0xFFFFFFFF
        at, count = at + 8 + length, count + 1
    return found[:count]


@kernel
def hash_arcs(start: Integers, head: Vertices, weight: Any, label: Any) -> int:
    one = np.uint64(0x3FF0000000000000)  # the bits of 1.0
    total = np.uint64(0)
    for v in range(len(label)):
        total += _mix(label[v])
        for arc in range(start[v], start[v + 1]):
            total += _mix(_mix(label[v] << np.uint64(32) | label[head[arc]]) ^ (weight[arc] if len(weight) else one))
    return total  # type: ignore[return-value]


@kernel
def _mix(bits: Any) -> Any:
    bits = (bits ^ bits >> np.uint64(31)) * np.uint64(0x9E3779B97F4A7C15) + np.uint64(1)
    return (bits ^ bits >> np.uint64(29)) * np.uint64(0xD6E8FEB86659FD93)
