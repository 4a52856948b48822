"""Bitset subset sums: which sums the smaller items can still make."""

from fairmms.shares.techniques.bracket import Sizes

MAX_BITS = 1 << 26
"""The largest table."""
BITS_PER_STEP = 4_000
"""About as many bits of a table are built in the time of one step of a search."""


class SubsetSums:
    """Bit `s` of row `i` tells whether some of `sizes[i:]` add up to `s`, for `s` up to `limit`.

    >>> sums = SubsetSums([9, 5, 3], limit=10)
    >>> sums.build()
    >>> sums.reach(1, 6, 7), sums.reach(1, 6, 8)
    (False, True)
    """

    def __init__(self, sizes: Sizes, limit: int) -> None:
        self._sizes, self._limit = sizes, limit
        self.rows: list[bytes] = []

    def build_if_worth(self, steps: int) -> None:
        """Build the table once a search without it has cost as much as the table will."""
        bits = len(self._sizes) * self._limit
        if not self.rows and bits <= min(MAX_BITS, steps * BITS_PER_STEP):
            self.build()

    def build(self) -> None:
        length, within = self._limit // 8 + 1, (2 << self._limit) - 1
        reach, rows = 1, []
        for size in reversed(self._sizes):
            if size <= self._limit:
                reach |= (reach << size) & within
            rows.append(reach.to_bytes(length, "little"))
        self.rows = rows[::-1]

    def reach(self, start: int, low: int, high: int) -> bool:
        """Whether some subset of `sizes[start:]` may have a sum from `low` to `high`.

        `False` is certain. `True` is also returned where the table cannot tell, or would be slow
        to.
        """
        if low <= 0 or high > self._limit or high - low > 1024:
            return True
        # Bit s of a row says that the sum s can be made. Read the bytes that hold `low` to `high`.
        window = int.from_bytes(self.rows[start][low // 8 : high // 8 + 1], "little")
        from_low, width = window >> (low % 8), high - low + 1
        return bool(from_low & ((1 << width) - 1))
