"""Turn the names, sizes and profile that a user asks for into jobs."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from difflib import get_close_matches

from fairmms.core.errors import InputError
from fairmms.core.ratio import parse_ratio
from fairmms.user_code.loading import load_module
from fairmms_proofs.ledger.claim import ALL_SIZES, PROFILES, Claim, Profile, Scope, Size
from fairmms_proofs.ledger.plan import Job
from fairmms_proofs.ledger.size_guard import scope_to_argue
from fairmms_proofs.ledger.verdict import Verdict

_CORE = ("efx-ordered", "goods-bound", "chores-bound")
"""What runs when a size is given without a claim."""


class _Known(dict[str, Claim]):
    """Claims by name. A spawned worker finds them anew, as `prove` did, and needs no copy."""

    wanted: list[str | Claim]

    def __reduce__(self) -> tuple[object, ...]:
        return _found_anew, (self.wanted,)


def _ledger() -> list[Claim]:
    from fairmms_proofs.paper import CLAIMS  # Building it is slow, and `check` has no use for it.

    return CLAIMS


def _found_anew(wanted: list[str | Claim]) -> dict[str, Claim]:
    return find_claims(wanted)[1]


def find_claims(wanted: Iterable[str | Claim]) -> tuple[list[Claim], dict[str, Claim]]:
    """Return the claims that were named, and all claims by name, with those of the users' files."""
    known = _Known((claim.name, claim) for claim in _ledger())
    known.wanted = wanted = [
        c.name if isinstance(c, Claim) and c in _ledger() else c for c in wanted
    ]
    # A former name is known only when it is asked for, so that no listing shows it.
    known |= {name: c.called(name) for c in _ledger() for name in c.former_names if name in wanted}
    chosen: list[Claim] = []
    for entry in wanted:
        if isinstance(entry, Claim):
            declared = named = [entry]
        elif entry.endswith(".py") or ".py:" in entry:
            declared, named = _declared_in(entry)
        else:
            declared, named = [], _placed_at(entry) or [_named(entry, known)]
        for claim in declared:
            if known.setdefault(claim.name, claim) is not claim:
                raise InputError(f"there are two claims named {claim.name!r}")
        chosen += named
    return chosen, known


def select_jobs(
    chosen: Sequence[Claim], profile: Profile, agents: Size, items: Size, ratio: object
) -> dict[Job, Verdict]:
    """Map each job to its expected verdict. With no claim and no size, take the whole profile."""
    if profile not in PROFILES:
        raise InputError(f"there is no profile {profile!r}; use {', '.join(PROFILES)}")
    for size, noun in ((agents, "agents"), (items, "items")):
        if size not in (None, "any") and not (isinstance(size, int) and size >= 1):
            raise InputError(f"the number of {noun} must be 'any' or at least 1, not {size}")
    if not chosen and ratio is not None:
        raise InputError("name the claim that the ratio is for, such as goods-bound")
    if not chosen and agents is None and items is None:
        return {Job(c.name, scope): c.expected for c in _ledger() for scope in c.scopes_at(profile)}
    jobs: dict[Job, Verdict] = {}
    for claim in chosen or [claim for claim in _ledger() if claim.name in _CORE]:
        try:
            scopes = _scopes(claim, profile, agents, items)
            for scope in scopes if ratio is None else _at_ratio(claim, scopes, ratio):
                jobs[Job(claim.name, scope)] = claim.expected if ratio is None else "proved"
        except InputError as error:
            raise InputError(f"cannot run {claim.name}: {error}") from None
    return jobs


def _scopes(claim: Claim, profile: Profile, agents: Size, items: Size) -> list[Scope]:
    """Return the claim's declared scopes of that size, or failing those its last one, resized."""
    everywhere = claim.scopes_at("deep")
    if not everywhere:
        raise InputError("it declares no scope")
    declared = claim.scopes_at(profile) or everywhere[:1]
    if isinstance(agents, int) and items in (None, "any") and ALL_SIZES in declared:
        declared = [_admitted(claim, Scope(agents, "any")), *declared]
    for scopes in (declared, everywhere if agents and items else []):
        fitting = (scope for scope in scopes if agents in (None, scope.agents))
        if matching := [scope for scope in fitting if items in (None, scope.items)]:
            return matching
    last = declared[-1]
    for given, usual, noun in ((agents, last.agents, "agents"), (items, last.items, "items")):
        if given is not None and usual is None:
            raise InputError(f"it has no number of {noun}")
    if agents is None and last.agents == "any":
        last = next((scope for scope in reversed(declared) if scope.agents != "any"), last)
    return [_admitted(claim, Scope(agents or last.agents, items or last.items))]


def _admitted(claim: Claim, scope: Scope) -> Scope:
    """Fill in the scope's ratio, or raise `InputError` if the scope is too large for the claim."""
    scope_to_argue(claim, scope)  # Refuse before the ratio is worked out, which can be dear.
    return claim.completed(scope)


def _at_ratio(claim: Claim, scopes: list[Scope], ratio: object) -> Iterator[Scope]:
    """Yield the scopes at another ratio. Skip those for "any" agents if there are others."""
    if not claim.has_ratio:
        raise InputError("it has no ratio")
    for scope in [scope for scope in scopes if scope.agents != "any"] or scopes:
        if not isinstance(scope.agents, int) and isinstance(ratio, str) and "n" in ratio:
            raise InputError("a ratio in n needs a fixed number of agents")
        agents = scope.agents if isinstance(scope.agents, int) else 1
        yield replace(scope, ratio=parse_ratio(ratio, agents))


def _declared_in(entry: str) -> tuple[list[Claim], list[Claim]]:
    """Load `file.py` or `file.py:name`, and return all its claims and those that are asked for."""
    file, _, name = entry.partition(".py:")
    file = f"{file}.py" if name else entry
    found = {id(v): v for v in vars(load_module(file)).values() if isinstance(v, Claim)}
    declared = list(found.values())
    if not declared:
        raise InputError(f"{file} declares no claim; assign a fairmms_proofs.Claim to a name")
    return declared, [_named(name, {c.name: c for c in declared})] if name else declared


def _placed_at(place: str) -> list[Claim]:
    """The claims that check a numbered statement of the paper, such as "Theorem 1"."""

    def plain(text: str) -> str:
        return text.lower().replace(" ", "").replace("-", "")

    return [c for c in _ledger() if c.category is None and plain(place) in map(plain, c.paper)]


def _named(name: str, known: dict[str, Claim]) -> Claim:
    if name not in known:
        places = [f'"{at}"' for c in known.values() if c.category is None for at in c.paper]
        close = get_close_matches(name, [*known, *places], n=1)
        hint = f"did you mean {close[0]}?" if close else "`fairmms prove --list` shows them all"
        raise InputError(f"there is no claim {name!r}; {hint}")
    return known[name]
