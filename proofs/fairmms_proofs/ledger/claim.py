"""The declaration of a claim: its statement, its scopes and the argument for it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Literal, TypeAlias

from fairmms.core.errors import InputError
from fairmms_proofs.ledger.obligation import Computation, Obligation

Size: TypeAlias = int | Literal["any"] | None
Profile: TypeAlias = Literal["quick", "ci", "deep"]
PROFILES: tuple[Profile, ...] = ("quick", "ci", "deep")
Category: TypeAlias = Literal["error", "slip", "pitfall"]
"""An error changes an algorithm or an example, and a slip only a line of a proof. With a pitfall
the paper is right: what is refuted is a tempting way to read or implement it."""


@dataclass(frozen=True)
class Scope:
    """What a verdict covers. A size is a number, `"any"`, or `None` where it has no meaning."""

    agents: Size = None
    items: Size = None
    ratio: Fraction | None = None

    @property
    def n(self) -> int:
        """The number of agents, for an argument that needs it fixed."""
        return _fixed(self.agents, "agents")

    @property
    def m(self) -> int:
        """The number of items, for an argument that needs it fixed."""
        return _fixed(self.items, "items")

    @property
    def alpha(self) -> Fraction:
        """The ratio, for an argument that needs one."""
        if self.ratio is None:
            raise InputError("it needs a ratio")
        return self.ratio

    def __str__(self) -> str:
        if self.agents == self.items == "any":
            parts = ["all sizes"]
        else:
            sizes = (_counted(self.agents, "agent"), _counted(self.items, "item"))
            parts = [" x ".join(filter(None, sizes)) or "as stated"]
        return ", ".join(parts + ([] if self.ratio is None else [f"ratio {self.ratio}"]))


ALL_SIZES = Scope("any", "any")


@dataclass(frozen=True)
class Argument:
    """Why a claim holds in one scope.

    Attributes:
        obligations: What must be decided. At least one needs a control.
        rests_on: Claims, by name and scope, without whose proofs this is no proof.
        trusted: The steps that stay on paper.
        fallback: Tried instead if this argument, a relaxation or an induction, does not go through.
        special_case: It covers a part of the scope, so it can refute and cannot prove.
    """

    obligations: Sequence[Obligation | Computation]
    rests_on: Sequence[tuple[str, Scope]] = ()
    trusted: Sequence[str] = ()
    fallback: Callable[[], "Argument"] | None = None
    special_case: bool = False


@dataclass(frozen=True)
class Claim:
    """One entry of the ledger.

    Attributes:
        name: What the claim says, in a few hyphenated words.
        statement: The claim in full.
        argue: Builds the argument for a scope.
        scopes: The scopes that each profile adds to the profile before it.
        paper: The numbered statements that it checks; for an erratum, where it arises.
        expected: `"refuted"` for a statement that is known to be false.
        ratio: The ratio by number of agents, for a claim that has one.
        repair: For an erratum, the name of a proved claim that takes its place or avoids it.
        category: For an erratum, its kind.
        note: What its verdict does and does not mean. It is shown with the verdict.
        former_names: Other names by which it can be asked for.
        headline: A few words (at most 36 letters) that give it a line of its own in the summary
            of a run.
        largest: The most agents and items that `argue` may be given. For the ledger's own claims,
            `None` means the usual limit.
    """

    name: str
    statement: str
    argue: Callable[[Scope], Argument]
    scopes: Mapping[Profile, Sequence[Scope]] = field(default_factory=lambda: {"quick": [Scope()]})
    paper: Sequence[str] = ()
    expected: Literal["proved", "refuted"] = "proved"
    ratio: Callable[[int], Fraction] | None = None
    repair: str | None = None
    category: Category | None = None
    note: str = ""
    former_names: Sequence[str] = ()
    headline: str = ""
    largest: tuple[int, int] | None = None

    def called(self, name: str) -> "Claim":
        """Return the claim under its name or a former one. Its results then bear that name."""
        if name == self.name:
            return self
        note = f"{self.note} This claim is now called {self.name}.".lstrip()
        return replace(self, name=name, note=note, former_names=())

    def scopes_at(self, profile: Profile) -> list[Scope]:
        """The scopes of this profile and of the smaller ones."""
        included = PROFILES[: PROFILES.index(profile) + 1]
        return [self.completed(scope) for name in included for scope in self.scopes.get(name, ())]

    @property
    def has_ratio(self) -> bool:
        return self.ratio is not None or any(s.ratio is not None for s in self.scopes_at("deep"))

    def completed(self, scope: Scope) -> Scope:
        """Fill in the claim's own ratio, unless the scope has one or has "any" agents."""
        if self.ratio is None or scope.ratio is not None or scope.agents == "any":
            return scope
        return Scope(scope.agents, scope.items, Fraction(self.ratio(scope.n)))


def sizes(text: str) -> list[Scope]:
    """Parse a list of scopes, each written as agents x items.

    >>> [str(scope) for scope in sizes("2x5 3xany anyxany")]
    ['2 agents x 5 items', '3 agents x any number of items', 'all sizes']
    """

    def size(word: str) -> Size:
        return "any" if word == "any" else int(word)

    return [Scope(size(a), size(b)) for a, b in (word.split("x") for word in text.split())]


def _fixed(size: Size, noun: str) -> int:
    if not isinstance(size, int):
        raise InputError(f"it needs a fixed number of {noun}")
    return size


def _counted(size: Size, noun: str) -> str:
    if size is None:
        return ""
    return f"any number of {noun}s" if size == "any" else f"{size} {noun}{'s' * (size != 1)}"
