"""Where a run stops to look, when it goes through more tokens or draws than it can have steps."""


def checkpoints(total: int, singly: int, growth: float) -> list[int]:
    """The numbers up to `singly`, then round numbers that grow by about a factor, and last the total.

    >>> checkpoints(300, singly=3, growth=2)
    [1, 2, 3, 6, 12, 24, 48, 96, 190, 300]
    """
    stops = list(range(1, min(singly + 1, total)))
    while stops:
        rounded = int(float(f"{stops[-1] * growth:.2g}"))
        following = max(rounded, stops[-1] + 1)
        if following >= total:
            break
        stops.append(following)
    return [*stops, total]
