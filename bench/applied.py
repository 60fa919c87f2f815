"""Seeded systems in the shapes that applications bring, each as (variables, polynomials)."""

import itertools
import math
import random
from collections import Counter

System = tuple[list[str], list[str]]
# The coefficient of each monomial, which is its sorted variables.
Terms = dict[tuple[str, ...], int]


def text(terms: Terms) -> str:
    """With each variable once in a term, since msolve misreads `x*x`."""
    parts = (
        "*".join([f"{value:+}", *(f"{name}^{power}" for name, power in Counter(names).items())])
        for names, value in terms.items()
        if value
    )
    return "".join(parts).lstrip("+")


def total(*parts: Terms) -> Terms:
    result: Terms = {}
    for names, value in itertools.chain.from_iterable(part.items() for part in parts):
        key = tuple(sorted(names))
        result[key] = result.get(key, 0) + value
    return result


def times(*factors: Terms) -> Terms:
    choices = itertools.product(*(factor.items() for factor in factors))
    return total(
        *(
            {sum((names for names, _ in terms), ()): math.prod(value for _, value in terms)}
            for terms in choices
        )
    )


def identifiability(count: int) -> System:
    """The rates and states of a chain of predators, from derivatives of both its ends."""
    generator, states = random.Random(count), [f"x{index}_0" for index in range(count)]
    rates = [f"{kind}{index}" for kind in "abc" for index in range(count)]
    rates = [name for name in rates if name not in ("c0", f"b{count - 1}")]
    point = {name: generator.randrange(1, 20) for name in states + rates}

    def later(name: str) -> str:
        stem, order = name.split("_")
        return f"{stem}_{int(order) + 1}"

    def derivative(terms: Terms) -> Terms:
        return total(
            *(
                {(*names[:place], later(name), *names[place + 1 :]): value}
                for names, value in terms.items()
                for place, name in enumerate(names)
                if "_" in name
            )
        )

    slopes: list[Terms] = [{(f"a{index}", own): 1} for index, own in enumerate(states)]
    for index, pair in enumerate(itertools.pairwise(states)):
        slopes[index][(f"b{index}", *pair)] = -1
        slopes[index + 1][(f"c{index + 1}", *pair)] = 1
    # Scaling a hidden population changes nothing that is seen, so its first value is given.
    equations: list[Terms] = [{(name,): 1, (): -point[name]} for name in states]
    orders = len(rates) // 2 + 2
    for order in range(orders):
        for index in (own for own in range(count) if min(own, count - 1 - own) < orders - order):
            name, terms = f"x{index}_{order + 1}", slopes[index].items()
            point[name] = sum(
                value * math.prod(map(point.__getitem__, own)) for own, value in terms
            )
            equations.append({(name,): -1, **slopes[index]})
            slopes[index] = derivative(slopes[index])
        for name in (f"x0_{order + 1}", f"x{count - 1}_{order + 1}"):
            equations.append({(name,): 1, (): -point[name]})
    names = [name for name in reversed(point) if "_" in name] + rates
    return names, [text(total(equation)) for equation in equations]


def network(count: int) -> System:
    """The steady states of a protein that two enzymes modify at `count` sites, by mass action."""
    generator, slopes = random.Random(count), dict[str, Terms]()
    for site, (enzyme, step) in itertools.product(range(count), (("e", 1), ("f", -1))):
        start, bound = site + (step < 0), [f"{enzyme}{site}"]
        free, done = [enzyme, f"s{start}"], [enzyme, f"s{start + step}"]
        for left, right in ((free, bound), (bound, free), (bound, done), (done, bound)):
            rate = generator.randrange(1, 100)
            for name, sign in [(own, -1) for own in left] + [(own, 1) for own in right]:
                slopes[name] = total(slopes.get(name, {}), {tuple(left): sign * rate})
    names = sorted(slopes)
    pools = [[name for name in names if name[0] == enzyme] for enzyme in "ef"]
    pools.append([name for name in names if len(name) > 1])
    sums = ["+".join(pool) + f"-{generator.randrange(1, 100)}" for pool in pools]
    return names, [*map(text, slopes.values()), *sums]


def minors(size: int) -> System:
    """The adjacent 2 by 2 minors of a square matrix: a binomial ideal."""
    names = [f"x{row}_{column}" for row in range(size) for column in range(size)]
    return names, [
        f"x{row}_{column}*x{row + 1}_{column + 1}-x{row}_{column + 1}*x{row + 1}_{column}"
        for row, column in itertools.product(range(size - 1), repeat=2)
    ]


def kutta(stages: int) -> System:
    """The conditions for an explicit Runge-Kutta method of order 5, one for each rooted tree."""
    # A tree has its size, its density, and a product for each stage.
    trees: list[tuple[int, int, list[Terms]]] = []
    for size in range(1, 6):
        smaller = list(trees)
        for count in range(size):
            for forest in itertools.combinations_with_replacement(smaller, count):
                if sum(tree[0] for tree in forest) == size - 1:
                    products = [
                        times(
                            *(
                                total(*(times({(f"a{i}{j}",): 1}, own[j]) for j in range(i)))
                                for _, _, own in forest
                            )
                        )
                        for i in range(stages)
                    ]
                    trees.append((size, size * math.prod(tree[1] for tree in forest), products))
    names = [f"a{i}{j}" for i in range(stages) for j in range(i)]
    return names + [f"b{i}" for i in range(stages)], [
        text(total(*(times({(f"b{i}",): density}, part) for i, part in enumerate(own)), {(): -1}))
        for _, density, own in trees
    ]


def rounds(count: int) -> System:
    """A preimage under a Feistel network whose rounds take fifth roots, as hashes for proofs do."""
    generator, names = random.Random(count), [f"y{index}" for index in range(count)]
    left: Terms = {("x",): 1}
    right: Terms = {(): generator.randrange(1, 1 << 15)}
    equations = []
    for name in names:
        root: Terms = {(name,): 1}
        equations.append(total(times(*[root] * 5), times({(): -1}, total(left, right))))
        left, right = (
            total(right, times(root, root)),
            total(left, root, {(): generator.getrandbits(15)}),
        )
    return ["x", *names], [*map(text, equations), text(total(left, {(): -1}))]


def quadratic(count: int, equations: int) -> System:
    """Over GF(2). Each term has chance one half, but for the constants, which plant a solution."""
    generator, names = random.Random(count), [f"x{index}" for index in range(count)]
    ones, texts = {name for name in names if generator.random() < 0.5}, []
    for _ in range(equations):
        terms = [*itertools.combinations(names, 2), *((name,) for name in names)]
        terms = [term for term in terms if generator.random() < 0.5]
        constant = ["1"] * (sum(ones.issuperset(term) for term in terms) % 2)
        texts.append("+".join(["*".join(term) for term in terms] + constant))
    return names, texts


def measured(generator: random.Random, digits: int) -> int:
    return generator.choice((-1, 1)) * generator.randrange(10 ** (digits - 1), 10**digits)


def game(players: int, digits: int = 10) -> System:
    """The mixed equilibria of players with two strategies each."""
    generator, names = random.Random(players), [f"p{index}" for index in range(players)]

    def payoff(own: str) -> Terms:
        others = [name for name in names if name != own]
        sets = (itertools.combinations(others, size) for size in range(players))
        return {term: measured(generator, digits) for term in itertools.chain.from_iterable(sets)}

    return names, [text(payoff(name)) for name in names]


def platform(digits: int) -> System:
    """The poses of a platform on six legs: its centre, and two of its axes."""
    generator = random.Random(digits)
    centre, first, second = ([f"{kind}{axis}" for axis in range(3)] for kind in "cuv")

    def dot(left: list[str], right: list[str], less: int) -> Terms:
        return total(dict.fromkeys(zip(left, right, strict=True), 1), {(): -less})

    def leg() -> Terms:
        a, b, *foot = (measured(generator, digits) for _ in range(5))
        sides: list[Terms] = [
            {(c,): 10**digits, (u,): a, (v,): b, (): offset}
            for c, u, v, offset in zip(centre, first, second, foot, strict=True)
        ]
        # The length is measured at a level pose, so that some poses are real.
        level = (a + foot[0], b + foot[1], 2 * 10**digits + foot[2])
        length = math.isqrt(sum(own**2 for own in level))
        return total(*(times(side, side) for side in sides), {(): -(length**2)})

    frame = [dot(first, first, 1), dot(second, second, 1), dot(first, second, 0)]
    return centre + first + second, [text(own) for own in frame + [leg() for _ in range(6)]]


def grid(buses: int, digits: int = 6) -> System:
    """The power flow of a network in which all buses are joined, and one holds its voltage."""
    generator, unit = random.Random(buses), 10**digits
    real: list[Terms] = [{(f"e{bus}",) if bus else (): 1} for bus in range(buses)]
    imaginary: list[Terms] = [{(f"f{bus}",): 1} if bus else {} for bus in range(buses)]
    pairs = itertools.combinations(range(buses), 2)
    lines = {pair: [abs(measured(generator, digits)) * k for k in (1, 5)] for pair in pairs}
    equations = []
    for bus, sign in itertools.product(range(1, buses), (1, -1)):
        parts: list[Terms] = [{(): generator.randrange(unit // 10)}]
        for ends, values in lines.items():
            if bus in ends:
                other, (g, b) = sum(ends) - bus, values[::sign]
                e, f, eo, fo = real[bus], imaginary[bus], real[other], imaginary[other]
                products = [(g, e, e), (g, f, f), (-g, e, eo), (-g, f, fo)]
                products += [(sign * b, f, eo), (-sign * b, e, fo)]
                parts += (times({(): value}, left, right) for value, left, right in products)
        equations.append(text(total(*parts)))
    return [f"{kind}{bus}" for kind in "ef" for bus in range(1, buses)], equations
