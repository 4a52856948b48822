"""Traces of the shipped envy-graph code on the instances that pages give as text."""

from collections.abc import Sequence

from fairmms import allocate
from fairmms.algorithms.blocks.envy_steps import Give, Rotate


def ordered_row(text: str) -> list[int]:
    """Parse values with commas between them, and put the best good or the costliest chore first."""
    return sorted(map(int, text.split(",")), key=abs, reverse=True)


def envy_steps(values: Sequence[Sequence[int]]) -> list[Give | Rotate]:
    steps = allocate(values, algorithm="envy-graph", trace=True).steps
    return [step for step in steps if isinstance(step, Give | Rotate)]
