"""The check of a certificate, for people and for JSON."""

from collections.abc import Iterator
from typing import Any

from ...cases.regions import Region
from ...certificates.certificate import Certificate
from ...certificates.checking import CertificateCheck
from ...checker.cases.classification import Classification
from ...formats.documents.versions import stamped
from ..blocks import Block, Table
from ..mathematics import joined, sentence
from .field_set import listed
from .network import summary, wanted
from .regions import condition, which_fields


def _classified(found: Classification) -> str:
    """Return what follows "there is a code", from the sets that the checker has confirmed."""
    only, served = Region.from_entry(found.only), Region.from_entry(found.all)
    if not only:
        return " over no field"
    if served.everything and not found.exceptions:
        return " over every finite field"
    if found.complete:
        return sentence(" over GF(q) if and only if ", condition(served, found.exceptions))
    parts = [sentence("if ", condition(served, found.exceptions))] if served else []
    parts += [sentence("only if ", condition(only))] if not only.everything else []
    return sentence(" over GF(q) ", joined(", and ", parts)) if parts else ""


def _field_rows(check: CertificateCheck, certificate: Certificate) -> list[list[object]]:
    """The fields that the classification rules out share one row."""
    outside = [
        order for order, argument in certificate.arguments.items() if argument.kind == "classification"
    ]
    rows: list[list[object]] = [
        [order, "impossible", reason] for order, reason in check.impossible.items() if order not in outside
    ]
    if outside:
        rows.insert(0, [listed(outside), "impossible", check.impossible[outside[0]]])
    if (claim := check.existence) is not None:
        if claim.undecided:
            rows.append([listed(claim.undecided), "not certified", "nothing is claimed"])
        if claim.possible:
            rows.append([listed(claim.possible), "possible", "a code of the certificate"])
        rows.append(
            [f"from {claim.threshold} on", "possible", "the certificate's bound, or one of its codes"]
        )
    elif certificate.code is not None:
        rows.append([certificate.code.field, "possible", "the code in the certificate meets the goal"])
    if check.classification and (orders := check.classification.codes):
        rows.append([listed(orders), "possible", "a further code of the certificate"])
    return rows


def blocks(check: CertificateCheck) -> Iterator[Block]:
    certificate = check.certificate
    if certificate is None or not check.valid:
        yield "The certificate is INVALID."
        yield Table(["problem"], [[problem] for problem in check.problems])
        return
    kind, size = wanted(certificate.goal), summary(certificate.goal.network)
    claim, general = check.existence, _classified(check.classification) if check.classification else ""
    if claim is not None:
        link = "if" if claim.undecided else "if and only if"
        which = which_fields(claim.possible, claim.threshold)
        yield sentence(f"The certificate is valid: there is {kind} over GF(q) {link} ", which, ".")
    elif general and (found := check.classification) and (found.complete or not certificate.smallest):
        yield sentence(f"The certificate is valid: there is {kind}", general, ".")
        general = ""
    elif certificate.smallest:
        yield f"The certificate is valid: the smallest field for {kind} is GF({certificate.smallest})."
    else:
        yield f"The certificate is valid. It settles these fields for {kind}, and claims no smallest."
    if general:
        yield sentence(f"There is {kind}", general, ".")
    if rows := _field_rows(check, certificate):
        yield Table(["field", "verdict", "reason"], rows, f"On a network of {size}")
    yield " ".join(check.statement)
    yield f"The file's checksum is {check.checksum}."
    yield f"This rests on {'; and on '.join(check.cites) or 'no cited theorem'}."


def document(check: CertificateCheck) -> dict[str, Any]:
    certificate = check.certificate if check.valid else None
    body = {
        "valid": check.valid,
        "problems": list(check.problems),
        "smallest": certificate.smallest if certificate else None,
        "possible": certificate.code.field if certificate and certificate.code else None,
        "impossible": {str(order): reason for order, reason in check.impossible.items()}
        if certificate
        else {},
        "cites": list(check.cites) if certificate else [],
    }
    if certificate:
        goal = certificate.goal
        body |= {"network": goal.statement(), "rate": goal.rate, "block": goal.block, "beta": dict(goal.beta)}
        body["sha256"] = check.checksum
    if certificate and (claim := check.existence):
        body |= {"complete": not claim.undecided, "threshold": claim.threshold, "undecided": claim.undecided}
    if certificate and (found := check.classification):
        body |= {"complete": found.complete, "only": found.only, "all": found.all}
        body |= {"exceptions": found.exceptions, "undecided": found.undecided}
        body["statement"] = _classified(found).strip() or None
    return stamped("certificate-check", body)
