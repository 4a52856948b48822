"""Export the kernel's proofs to Coq, which then trusts neither the kernel nor a solver.

What is stated:   theorems, statements, and Prelude.v; terms, names and printing write the formulas.
How it is proved: steps, from a refutation of the clauses that reasons finds. None of it is trusted.
Written by hand:  sequel lets files that people wrote build on the generated theorems.
Who checks it:    development lays out the files, folder writes them, and compiler runs Coq.
"""

from fairmms_proofs.kernel.coq.checking import checked_in_coq
from fairmms_proofs.kernel.coq.folder import prepare_folder

__all__ = ["checked_in_coq", "prepare_folder"]
