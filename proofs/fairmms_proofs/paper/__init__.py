"""The ledger: a folder for each part of the paper, and every claim in the order shown."""

from fairmms_proofs.paper.certificates import claims as certificates
from fairmms_proofs.paper.chores import claims as chores
from fairmms_proofs.paper.code import claims as code
from fairmms_proofs.paper.envy_graph import claims as envy_graph
from fairmms_proofs.paper.errata import errors, pitfalls, slips
from fairmms_proofs.paper.examples import claims as examples
from fairmms_proofs.paper.extensions import claims as extensions
from fairmms_proofs.paper.goods import claims as goods
from fairmms_proofs.paper.majorization import claims as majorization
from fairmms_proofs.paper.reduction import claims as reduction
from fairmms_proofs.paper.submodular import claims as submodular
from fairmms_proofs.paper.worst_ratios import claims as worst_ratios

CLAIMS = [
    *reduction.CLAIMS,
    *envy_graph.CLAIMS,
    *majorization.CLAIMS,
    *goods.CLAIMS,
    *chores.CLAIMS,
    *submodular.CLAIMS,
    *certificates.CLAIMS,
    *examples.EXAMPLES,
    *worst_ratios.CLAIMS,
    *examples.EXISTENCE,
    *errors.CLAIMS,
    *slips.CLAIMS,
    *pitfalls.CLAIMS,
    *code.PAPER_CODE,
    *extensions.CLAIMS,
    *code.FAULTS,
    *code.LATER_CODE,
]
