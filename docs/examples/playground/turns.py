def round_robin(values):
    """The agents take turns, and each takes the best good that is left."""
    left = list(range(len(values[0])))
    bundles = [[] for _ in values]
    for turn in range(len(left)):
        agent = turn % len(values)
        best = max(left, key=lambda good: values[agent][good])
        left.remove(best)
        bundles[agent].append(best)
    return bundles
