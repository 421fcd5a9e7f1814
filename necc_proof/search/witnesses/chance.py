"""Random numbers for compiled loops, which depend on nothing but their own seed."""

from ...runtime.compiled import Ints, compiled_subroutine

__all__ = ["below"]


@compiled_subroutine
def below(seed: Ints, bound: int) -> int:
    """Return a random number below `bound`, and move on the linear congruential generator in `seed[0]`."""
    seed[0] = seed[0] * 6364136223846793005 + 1442695040888963407
    return int(((seed[0] >> 32) & 0xFFFFFFFF) * bound >> 32)
