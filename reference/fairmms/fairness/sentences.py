"""A violation, in words."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from fairmms.core.exact import Number
from fairmms.core.instance import Bundles, Values
from fairmms.core.phrases import listing, number, share_text
from fairmms.core.setting import Setting
from fairmms.fairness.demands import Improvement, ShareViolation, Violation
from fairmms.fairness.notions import Notion


@dataclass(frozen=True)
class Wording:
    """How to speak of one allocation, given the names of the agents and the items."""

    agents: Sequence[Hashable]
    items: Sequence[Hashable]
    bundles: Bundles
    setting: Setting

    def tell(self, notion: Notion, found: Violation, ratio: Number = 1, doubt: str = "") -> str:
        """Describe a violation in a sentence. `doubt` qualifies a shortfall, as in "perhaps "."""
        agent, value, needed = self.agents[found.agent], number(found.value), number(found.needed)
        if isinstance(found, Improvement):
            rival = "; ".join(
                f"{name}: {listing(bundle, self.items, 10)}"
                for name, bundle in zip(self.agents, found.rival, strict=True)
            )
            return f"{agent} would have {needed}, not {value}, and nobody would lose, with {rival}"
        if found.other is not None:
            return self._envy(notion, found, self.agents[found.other], ratio)
        short = doubt + ("worse than" if self.setting.kind == "chores" else "short of")
        part = "" if ratio == 1 else f"{ratio} of "
        if isinstance(found, ShareViolation):
            return f"{agent} has {value}, {short} {part}her {self._share(notion, found)}"
        due = f"her proportional part of {needed}"
        if ratio != 1:
            due = f"{needed}, which is {part}her proportional part"
        return f"{agent} has {value}{self._but_for(found, 'with')}, {short} {due}"

    def _envy(self, notion: Notion, found: Violation, other: Hashable, ratio: Number) -> str:
        factors = [str(ratio)] if ratio != 1 else []
        if self.setting.weights:
            factors.append("their weights")
        return (
            f"{self.agents[found.agent]} envies {other}{self._but_for(found, 'without')}: "
            f"she has {number(found.value)} against {number(found.needed)}"
            + (f", allowing for {' and '.join(factors)}" if factors else "")
            + ("; no reshuffle of the other bundles satisfies her" if notion.name == "eefx" else "")
        )

    def _but_for(self, found: Violation, for_a_good: str) -> str:
        """Return the phrase that names the item added or removed, such as " even without desk"."""
        if found.item is None:
            return ""
        is_chore = self.setting.kind != "goods" and found.item in self.bundles[found.agent]
        return f" even {'without her own' if is_chore else for_a_good} {self.items[found.item]}"

    def _share(self, notion: Notion, found: ShareViolation) -> str:
        share = f"{share_name(notion, self.setting)} of {share_text(found.share)}"
        group = listing(found.group, self.agents, 10)
        return f"{share} in the group {group}" if found.group else share


def numbered(values: Values, bundles: Bundles, setting: Setting) -> Wording:
    """The wording for an instance without names."""
    agents = [f"agent {agent}" for agent in range(len(values))]
    return Wording(agents, [f"item {item}" for item in range(len(values[0]))], bundles, setting)


def share_name(notion: Notion, setting: Setting) -> str:
    if notion.name == "aps":
        return "AnyPrice share"
    if notion.name == "mms" and setting.bundles:
        return f"1-out-of-{setting.bundles} share"
    return "weighted share" if setting.weights else "share"


def at_ratio(title: str, ratio: Number) -> str:
    return title if ratio == 1 else f"{title} at ratio {ratio}"
