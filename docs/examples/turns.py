def round_robin(values):
    """The agents take turns, and each takes her best remaining good."""
    left = list(range(len(values[0])))
    bundles = [[] for _ in values]
    for turn in range(len(left)):
        agent = turn % len(values)
        good = max(left, key=lambda good: values[agent][good])
        left.remove(good)
        bundles[agent].append(good)
    return bundles
