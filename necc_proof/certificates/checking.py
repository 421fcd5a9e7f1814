"""Handing a certificate to the checker, which alone decides whether it is valid."""

import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from ..checker.arguments.existence import Existence
from ..checker.cases.classification import Classification
from ..checker.certificate import Verdict, check, digest, least_format
from ..checker.progress import forecast
from ..checker.wording import sentences
from ..display import Displayable
from ..errors import Notice, expect, whole_number
from ..network.graph import Network
from ..runtime.compiled import core_count
from ..version import VERSION
from .certificate import Certificate, modulus

__all__ = ["CertificateCheck", "certificate_document", "run_checker", "verify_certificate"]


@dataclass(frozen=True)
class CertificateCheck(Displayable):
    """What is wrong with a certificate, why each field that passed is impossible, and the theorems cited.

    `certificate` is None for a file too damaged to make a claim.
    """

    view = "certificate_check"

    certificate: Certificate | None
    problems: tuple[str, ...]
    impossible: Mapping[int, str]
    cites: tuple[str, ...] = ()
    existence: Existence | None = None
    """The `threshold`, and below it the fields that are `possible` or `undecided`, if that is claimed."""
    statement: tuple[str, ...] = ()
    """The whole goal in sentences, as the checker has read it."""
    checksum: str | None = None
    """The file's `sha256`, if the certificate is valid."""
    classification: Classification | None = None
    """What the algebra's claim establishes about all fields, if there is one."""

    @classmethod
    def of(cls, certificate: Certificate | None, verdict: Verdict) -> "CertificateCheck":
        """Return the checker's verdict on `certificate`."""
        impossible = {order: finding.reason for order, finding in verdict.impossible.items()}
        statement = () if verdict.statement is None else tuple(sentences(verdict.statement))
        problems, cites = tuple(verdict.problems), verdict.cites
        rest = verdict.existence, statement, verdict.checksum, verdict.classification
        return cls(certificate, problems, impossible, cites, *rest)

    @property
    def valid(self) -> bool:
        """Whether every claim in the certificate holds."""
        return not self.problems


def _network(network: Network) -> dict[str, Any]:
    return {"source": network.source, "sinks": [*network.sinks], "channels": [*map(list, network.channels)]}


def certificate_document(certificate: Certificate) -> dict[str, Any]:
    """Return `certificate` as the JSON data that the checker reads. A packed piece may be `Stored`."""
    goal, code = certificate.goal, certificate.code
    fields = {str(order): dict(found.entry) for order, found in certificate.arguments.items()}
    document: dict[str, Any] = {
        "format": least_format(fields),
        "version": VERSION,
        "network": goal.statement(),
        "rate": goal.rate,
        "block": goal.block,
        "beta": dict(goal.beta),
        "smallest": certificate.smallest,
        "code": None,
        "fields": fields,
    }
    if code is not None:
        polynomial = modulus(code.field)
        document["code"] = {
            "format": "necc-code/1" if code.plain else "necc-code/2",
            "version": VERSION,
            "network": _network(code.network) if code.plain else code.goal.statement(),
            "rate": code.rate,
            **({"block": code.block} if code.block > 1 else {}),
            "field": code.field,
            **({} if polynomial == "x" else {"irreducible_poly": polynomial}),
            "kernels": code.kernels,
        }
    if certificate.existence is not None:
        document["existence"] = dict(certificate.existence)
    if certificate.classification is not None:
        document["classification"] = dict(certificate.classification)
    return document | {"sha256": digest(document)}


def run_checker(
    document: Any, effort: int, jobs: int | None, progress: Callable[[str], None] | None
) -> Verdict:
    """Return the checker's verdict, after a notice if that will take long."""
    effort, cores = whole_number(effort, "the effort", 1), core_count(jobs)
    if sentence := forecast(document, cores):
        warnings.warn(sentence, Notice, stacklevel=3)
    return check(document, effort, cores, progress or (lambda line: None))


def verify_certificate(
    certificate: Certificate,
    *,
    effort: int = 1,
    jobs: int | None = None,
    progress: Callable[[str], None] | None = None,
) -> CertificateCheck:
    """Give a certificate to the checker, which may spend `effort` times its usual work on each part.

    A long argument is checked on `jobs` cores, by default all, and `progress` is told how far that has come.
    A check that will be long first gives a `Notice` with its time.

    >>> from necc_proof import minimum_field
    >>> certificate = minimum_field("swirl:2,2,2", 3, certify=True).certificate
    >>> certificate.smallest, verify_certificate(certificate).valid
    (5, True)
    """
    expect(certificate, Certificate, "the certificate")
    verdict = run_checker(certificate_document(certificate), effort, jobs, progress)
    return CertificateCheck.of(certificate, verdict)
