"""Write obligations as SMT-LIB files and results as JUnit XML."""

import re
from collections.abc import Sequence
from pathlib import Path
from xml.etree import ElementTree

from fairmms.core.atomic_file import make_folder, write_atomically
from fairmms_proofs.ledger.plan import Job, Plan
from fairmms_proofs.ledger.results import Result


def export_plan(folder: Path, job: Job, plan: Plan, refuted: bool) -> None:
    """Write a self-contained file for each SMT step, named by its hash so that none is replaced.

    `:status` is the answer that we expect. Where the claim is expected to be `refuted`, that is
    `sat` if one query carries the claim, and `unknown` if any of several might.
    """
    place = folder / _slug(job.claim) / _slug(f"{job.scope}")
    make_folder(place)
    alone = sum(step.role == "claim" for step in plan.steps) == 1
    for step in plan.steps:
        if not isinstance(step.task, str) or (refuted and step.role != "claim"):
            continue
        status = ("sat" if alone else "unknown") if refuted else step.needed
        header = (
            f"; {' '.join(f'{job.claim}, {job.scope}: {step.name}'.split())}\n"
            f"; role {step.role}; SHA-256 from set-logic on: {step.hash}\n"
            f"(set-info :smt-lib-version 2.6)\n(set-info :status {status})\n"
        )
        name = f"{step.role}-{_slug(step.name)[:60]}-{step.hash[:12]}.smt2"
        write_atomically(place / name, header + step.task)


def junit_xml(results: Sequence[Result]) -> str:
    """Write a test case for each result: an error if undecided, and a failure if unexpected."""
    suite = ElementTree.Element("testsuite", name="fairmms prove", tests=str(len(results)))
    for result in results:
        case = ElementTree.SubElement(suite, "testcase", classname=result.claim)
        case.attrib |= {"name": str(result.scope), "time": f"{result.seconds:.3f}"}
        if result.verdict == "undecided":
            ElementTree.SubElement(case, "error", message=f"undecided: {result.reason}")
        elif not result.as_expected:
            message = f"{result.verdict}, expected {result.expected}"
            failure = ElementTree.SubElement(case, "failure", message=message)
            failure.text = str(result.counterexample or "")
        if result.note:
            ElementTree.SubElement(case, "system-out").text = result.note
    for tag in ("failure", "error"):
        suite.set(f"{tag}s", str(len(suite.findall(f"testcase/{tag}"))))
    suite.set("time", f"{sum(result.seconds for result in results):.3f}")
    root = ElementTree.Element("testsuites")
    root.append(suite)
    ElementTree.indent(root)
    return ElementTree.tostring(root, encoding="unicode", xml_declaration=True) + "\n"


def _slug(text: str) -> str:
    return re.sub(r"[^a-z0-9]+", "-", text.lower()).strip("-")
