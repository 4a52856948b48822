"""A value may be shown. Text that could decide anything ends the path."""

import logging
import sys
from dataclasses import dataclass

import numpy as np
import pytest

from every_path import followed
from fairmms.user_code.loading import load_function
from fairmms_proofs.checker.symbolic.numbers import Symbolic

LOGGER = logging.Logger("everything")
LOGGER.addHandler(logging.StreamHandler())
KEPT = []


@dataclass
class Agent:
    value: object


class Bidder(Agent):
    def __repr__(self):
        return f"<{self.value}>"


def say(text, loudly=True):
    if loudly:
        print("-", text, file=sys.stderr)


def described(value):
    return ", ".join(f"{each:.2f}" for each in [value])


def keep(text):
    KEPT.append(text)


def shown_in_many_ways(a):
    print(a, [a], {0: a}, f"{a} {a!r} {a:.1f}", str(a) + "!", Agent(a), Bidder(a), np.array([a]))
    print("%s %.2f" % (a, a), "%s" % (a,), "{} {x}".format(a, x=a), *map(str, [a]))  # noqa: UP031, UP032
    print(round(a, 2), round(float(a), 1), int(a), [float(x) for x in [a]], described(a))
    LOGGER.info(
        "%s and %d",
        a,
        a,
    )
    history, line = [], f"worth {a}"
    line += f", or {a}"
    history.append(line)
    say(line)
    print("\n".join(history))


def through_a_variable(a):
    text = f"{a}"
    print(text)
    return text == "7"


def through_another_name(a):
    bundle = []
    history = bundle
    history.append(f"{a}")
    return len(bundle[0])


def through_a_shared_list(a):
    history = []
    bundles = [history]
    history.append(f"{a}")
    return len(bundles[0][0])


def through_a_closure(a):
    text = f"{a}"
    return (lambda: text)() == "7"


def through_a_class(a):
    class Note:
        text = f"{a}"

    return Note.text == "7"


def through_another_print(a, print=keep):
    print(f"{a}")


def through_a_file(a):
    class Tape:
        write = staticmethod(len)

    print(a, file=Tape())


def through_an_exception(a):
    try:
        print(int(str(a)))
    except ValueError:
        return True


def through_a_key(a):
    print(sorted([a], key=str))


def through_a_helper(a):
    keep(f"{a}")


def through_a_flag(a):
    say("", f"{a}")


def through_a_result(a):
    print(described(a) == "7.00")


def through_a_repr(a):
    print(max([Bidder(a)], key=repr))


def through_a_name_in_print(a):
    print(text := f"{a}")
    return text == "7"


def through_locals(a):
    text = f"{a}"
    return locals()["text"] == "7"


def through_a_float(a):
    print(1 / float(a))


class Refused(Exception):
    pass


class Refusing:
    def give_up(self, what):
        raise Refused


def test_showing_is_followed():
    def talking(values):
        shown_in_many_ways(values[0][0])
        return [[0], [1]]

    assert followed(talking)[0] == "proved"


@pytest.mark.parametrize(
    "leak", [f for name, f in globals().items() if name.startswith("through_")]
)
def test_text_that_may_decide_is_refused(leak):
    with pytest.raises(Refused):
        leak(Symbolic({0: 1}, Refusing()))


def test_text_without_source_is_refused():
    with pytest.raises(Refused):
        eval("print(a)", {"a": Symbolic({0: 1}, Refusing())})


def paths_with(look):
    def function(values):
        look(*values[0])
        return [[0], [1]]

    verdict, found = followed(function)
    assert verdict == "proved"
    return found.paths


def ignores_comparisons(a, b):
    liked = [value > 0 for value in (a, b)]  # noqa: F841
    tied = a == b
    print(tied, f"{a < 2 * b}")


def keeps_a_comparison(a, b):
    liked = [a > b]
    return liked[0] is True


def compares_tuples(a, b):
    print((a, 0) > (b, 1))


def test_only_a_comparison_that_nobody_looks_at_does_not_fork():
    assert paths_with(ignores_comparisons) == 1
    assert paths_with(keeps_a_comparison) == 2
    assert paths_with(compares_tuples) == 3  # A tie would decide what else is compared.


def test_a_file_that_was_edited_after_loading_is_not_trusted(tmp_path):
    text = "def f(values):\n    odd = values[0][0] == 999\n    return [[0], [] if {} else [1]]\n"
    (file := tmp_path / "edited.py").write_text(text.format("odd"))
    function = load_function(f"{file}:f")
    file.write_text(text.format("max"))
    assert followed(function)[0] == "refuted"
