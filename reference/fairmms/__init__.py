"""Maximin fair division, after Barman and Krishnamurthy, in exact arithmetic."""

from fairmms.certificates import CertificationError
from fairmms.core.choice import choose
from fairmms.core.errors import InputError
from fairmms.core.instance import Instance, value_of
from fairmms.core.time_limit import caveat, time_left
from fairmms.inputs.instances import as_instance
from fairmms.inputs.unchecked_table import InputWarning
from fairmms.render import notebook as _notebook  # noqa: F401  (registers the HTML of results)
from fairmms.running.allocation import Allocation, allocate
from fairmms.running.auditing import Audit, audit
from fairmms.running.comparison import Comparison, compare
from fairmms.running.findings import Finding
from fairmms.shares import AnyPriceShare, Share, any_price_shares, maximin_share, maximin_shares
from fairmms.user_code.lottery import Lottery

__all__ = [
    "Allocation",
    "AnyPriceShare",
    "Audit",
    "CertificationError",
    "Comparison",
    "Finding",
    "InputError",
    "InputWarning",
    "Instance",
    "Lottery",
    "Share",
    "allocate",
    "any_price_shares",
    "as_instance",
    "audit",
    "caveat",
    "choose",
    "compare",
    "maximin_share",
    "maximin_shares",
    "time_left",
    "value_of",
]
