"""The proofs of one search's refutations. Their steps outlive the search, so a later phase can end them."""

from collections.abc import Iterable, Iterator

from ..certificates.certificate import Argument
from ..errors import TooLargeError
from ..goals.goal import Goal
from ..runtime.clock import Deadline, SharedSteps, Steps
from ..search.evidence import BySolver, Impossibility

__all__ = ["Proofs"]


def _proof(
    goal: Goal, evidence: Impossibility, deadline: Deadline, outcomes: dict[int, Argument | str]
) -> Steps[None]:
    from ..certificates.arguing import argue  # Loads the checker, which most searches do not need.

    try:
        for argument in argue(goal, evidence, deadline):
            if argument is not None:
                outcomes[evidence.order] = argument
                return
            yield
    except TooLargeError as error:
        outcomes[evidence.order] = str(error)


class Proofs:
    """Each field's proof is begun once, and any thread may take its next step."""

    def __init__(self, goal: Goal) -> None:
        self._goal, self._deadline = goal, Deadline()
        self._begun: dict[int, SharedSteps[None]] = {}
        self._outcomes: dict[int, Argument | str] = {}

    def steps(self, evidence: Impossibility) -> Iterator[None]:
        """Go on with the proof for this field, and yield after each short step."""
        proof = _proof(self._goal, evidence, self._deadline, self._outcomes)
        return self._begun.setdefault(evidence.order, SharedSteps(proof)).get()

    def missing(self, refutations: Iterable[Impossibility]) -> list[Impossibility]:
        """Return those whose proof has not ended. Any that need a solver come last."""
        unproved = (found for found in refutations if found.order not in self._outcomes)
        return sorted(unproved, key=lambda found: (isinstance(found, BySolver), found.order))

    def finish(self, refutations: Iterable[Impossibility], deadline: Deadline) -> None:
        """Take the steps of these proofs in turn. Raises `Stopped` at the deadline."""
        for evidence in refutations:
            deadline.checkpoint()
            for _ in self.steps(evidence):
                deadline.checkpoint()

    def close(self) -> dict[int, Argument]:
        """Stop what is still running, and return the arguments that are whole."""
        self._deadline.stop()
        return {order: found for order, found in dict(self._outcomes).items() if isinstance(found, Argument)}

    def why_not(self, order: int) -> str:
        """Say why a field has no argument."""
        outcome = self._outcomes.get(order)
        return outcome if isinstance(outcome, str) else "the proof was not finished"
