"""How a float in a user's function is read."""

import threading
from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

import fairmms
from fairmms.core.floats import read_float
from fairmms.user_code.floats import reading_floats


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_a_reading_rounds_to_its_float_and_nothing_simpler_does(number):
    fraction = read_float(number)
    assert float(fraction) == number
    if fraction.denominator > 1:
        assert float(Fraction(number).limit_denominator(fraction.denominator - 1)) != number


@given(st.fractions(-1000, 1000, max_denominator=10**5))
def test_a_simple_fraction_comes_back(fraction):
    assert read_float(float(fraction)) == fraction


def tenths(values):
    a, b = values[0]
    return [[0], [1]] if 0.1 * a + 0.2 * a == 0.3 * b else [[1], [0]]


def test_allocate_reads_floats_as_the_checker_does():
    result = fairmms.allocate([[1, 1], [1, 1]], algorithm=tenths)
    assert result.bundles == ((0,), (1,)) and "0.1 as 1/10" in result.caveats[0]
    rounded = fairmms.allocate([[1, 1], [1, 1]], algorithm=tenths, strict_floats=True)
    assert (rounded.bundles, rounded.caveats) == (((1,), (0,)), ())


def test_bundles_that_are_yielded_read_floats_too():
    def lazily(values):
        yield from tenths(values)

    assert fairmms.allocate([[1, 1], [1, 1]], algorithm=lazily).bundles == ((0,), (1,))


def test_other_threads_and_later_code_keep_pythons_floats():
    before, products = dict(vars(Fraction)), []
    with reading_floats({}):
        thread = threading.Thread(target=lambda: products.append(Fraction(1) * 0.5))
        thread.start()
        thread.join()
        products.append(Fraction(1) * 0.5)
    assert [*map(type, products)] == [float, Fraction] and vars(Fraction) == before


def test_ratios_weights_and_predicates_read_a_float_alike():
    def has_enough(values, bundles):
        return values[0][0] >= 0.55 * sum(values[0])

    assert fairmms.audit([[1] * 6] * 2, [[0], [1]], ratio=5 / 6).ratio == Fraction(5, 6)
    assert fairmms.any_price_shares([[1] * 6] * 2, weights=[1 / 6, 5 / 6])[0].lower == 1
    audited = fairmms.audit([[55, 45]] * 2, [[0], [1]], notions=has_enough)
    assert audited.findings["has_enough"].holds
    assert fairmms.fairness.share_violation([[5, 1]], [[0]], [6], ratio=5 / 6) is None
