"""Two versions of bag filling. Both aim at half of the maximin share, and one has a slip."""


def half_of_proportional(values, agents, goods):
    return {i: sum(values[i][g] for g in goods) / (2 * len(agents)) for i in agents}


def bag_filling(values, update=True):
    """Give away single goods that are enough. Then fill a bag until it is enough for someone."""
    agents, goods = list(range(len(values))), list(range(len(values[0])))
    bundles = [[] for _ in agents]
    enough = half_of_proportional(values, agents, goods)
    while len(agents) > 1 and goods:
        large = ((i, g) for i in agents for g in goods if values[i][g] >= enough[i])
        taker, good = next(large, (None, None))
        if taker is None:
            break
        bundles[taker] = [good]
        agents.remove(taker)
        goods.remove(good)
        if update:
            enough = half_of_proportional(values, agents, goods)
    bag = []
    for good in goods:
        bag.append(good)
        for i in agents if len(agents) > 1 else []:
            if sum(values[i][g] for g in bag) >= enough[i]:
                bundles[i], bag = bag, []
                agents.remove(i)
                break
    bundles[agents[0]] += bag
    return bundles


def draft(values):
    """The same, but what is enough is worked out only once."""
    return bag_filling(values, update=False)


def nobody_goes_empty(values, bundles):
    return all(bundles)


def all_positive(values):
    return all(value > 0 for row in values for value in row)
