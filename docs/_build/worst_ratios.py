"""The exact worst ratio of a built-in algorithm, found by the checker during the build."""

from mkdocs.exceptions import PluginError

from _build import progress
from _build.cache import cached
from _build.scopes import short
from fairmms_proofs import worst_case
from fairmms_proofs.ledger.claim import sizes


def worst_ratio(algorithm: str, size: str, *flags: str) -> str:
    """Show the worst ratio at one size. `flags` are any of `ordered`, `chores` and `submodular`."""
    (scope,) = sizes(size)

    def search() -> str:
        progress.tell(f"finding the worst ratio of {algorithm} at {size}")
        found = worst_case(
            algorithm,
            agents=scope.n,
            items=scope.m,
            ordered="ordered" in flags,
            chores="chores" in flags,
            submodular="submodular" in flags,
        )
        if not found:
            raise PluginError(str(found))
        return f"{found.ratio}{'' if found.attained else '&dagger;'}"

    if unknown := set(flags) - {"ordered", "chores", "submodular"}:
        raise PluginError(f"worst takes no flag {unknown.pop()!r}")
    return f"{cached(f'worst {algorithm} {size} {flags}', search)}&nbsp;at&nbsp;{short(scope)}"
