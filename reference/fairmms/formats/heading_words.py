"""Headings that tell what a row or a column is, where its shape cannot."""

import re
from collections.abc import Hashable, Sequence


def _words(text: str) -> frozenset[str]:
    """Make a set of the comma-separated words, each also with a plural s."""
    return frozenset(word.strip() + plural for word in text.split(",") for plural in ("", "s"))


SERIAL = _words("id, #, no, nr, number, index, row, unnamed 0, response, unnamed")
NAME = _words("name, nom, nombre, nome, naam, имя, 姓名, 名前, שם")
AGENT = NAME | _words(
    """agent, full name, first name, last name, your name, person, people, who, player,
    participant, respondent, user, username, member, heir, child, children, sibling, partner,
    student, reviewer, bidder, buyer, voter, worker, employee, staff, roommate, flatmate, tenant,
    household, family, team, machine, owner, recipient, erbe, héritier, heredero"""
)
ITEM = _words(
    """item, good, chore, task, job, object, thing, asset, lot, product, resource, course, paper,
    project, shift, alternative, gegenstand, objet, objeto"""
)
VALUE = _words(
    """value, valuation, utility, cost, score, point, bid, rating, worth, weight, amount, price,
    wert, valeur, valor"""
)
REMARK = _words(
    """timestamp, time, date, start time, completion time, last modified time, submitted, email,
    e mail, email address, comment, note, remark, description"""
)
TOTAL = _words(
    """total, grand total, subtotal, sub total, row total, column total, sum, summe, gesamt, somme,
    suma, soma, totale, totaal, итого, 合计, 合計"""
)
MEASURE = _words("preference, affinity, similarity, rank")
"""Where the agents' names repeat, these too head the values of long form."""
EMAIL = _words("email, e mail, email address")
BOOKKEEPING = _words(
    """capacity, capacities, quota, conflict, entitlement, budget, quantity, qty, age, phone,
    remaining, remainder, points left, points used"""
)
CHOICE = _words("choice, preference, pick, wish, wahl, wunsch, choix, opción, 第 志望, 第 志愿")
ANSWER = _words("yes, no, maybe, y, n, true, false, high, medium, low, ja, nein, oui, non, sí")
RANK = _words("rank, ranking")
AVERAGE = _words("average, avg, mean, median")
ONLY_HEADINGS = _words("agent, name, id, index, unnamed 0, agent item, item agent")
"""Unlike `Owner` or `Machine`, these are never the name of an agent or an item."""
LONG_FORM = "if each row is an agent, an item and a value, head those columns agent, item and value"
"""Advice that settles long form, whatever further columns it has."""


def plain(heading: str) -> str:
    """The heading without case, punctuation, or a closing `id` or `name`.

    >>> plain("Student_ID:"), plain("Name")
    ('student', 'name')
    """
    text = " ".join(re.findall(r"[^\W_]+|#", heading[:100].casefold()))
    return text if text in AGENT else re.sub(r" (id|name|no|number)$", "", text)


def stem(name: str) -> str:
    """A name without its number, such as `item` of `Item 3`."""
    return " ".join(re.findall(r"[^\W\d_]+", name[:100].casefold()))


def heads_numbers(heading: str) -> bool:
    """Whether the heading ends as `Student ID` and `Roll No.` do."""
    return bool(re.search(r"(?i)[\W_](id|no|nr|number)\W*$", heading[-20:]))


def heads_values(heading: str) -> bool:
    """Whether this is like `Price` or `Appraised value`, and unlike `Bill Price`."""
    *before, last = heading.split() or [""]
    return plain(last) in VALUE and (not before or last.islower())


def heads_names(heading: str) -> bool:
    """Whether this could stand above a column of names, as `Student` or `agent/item` does."""
    first = plain(re.split(r"[/\\](?=\D*$)", heading[:100])[0])
    return first in AGENT or first in SERIAL or first in ITEM


def personhood(names: Sequence[Hashable]) -> int:
    """Score how much these look like people's names, from -2 for `item 1` to 2 for `agent 1`.

    In most languages that have capitals, people get one and things do not.
    """
    texts = [str(name) for name in names[:20]]
    if all(stem(text) in AGENT or re.search(r"\w@\w|^~\w", text) for text in texts):
        return 2
    if all(stem(text) in ITEM for text in texts):
        return -2
    if any(re.search(r"\d", text) for text in texts):
        return 0
    if all(text.islower() and len(text) > 2 for text in texts):
        return -1
    return int(all(word[0] == word[0].upper() for text in texts for word in text.split()))
