"""Training a grid of candidates by epochs, and keeping the best codebook seen."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from aeon_lvq._kernels.arrays import Array, Series
from aeon_lvq._kernels.collection import Collection
from aeon_lvq._kernels.metric import Metric, by_length
from aeon_lvq._learning.loop import Loop
from aeon_lvq._learning.rules import Candidate, Rule
from aeon_lvq._learning.scaling import DIVERGED
from aeon_lvq._utils.threads import stop_if_cancelled, thread_map

# Epochs to wait for a lower training error: at least this many, and as many again as
# the last gain took. Gains come ever more slowly, so a fixed wait would miss the late ones.
PATIENCE = 100
# With no error left, only the margin can still improve.
PATIENCE_WITHOUT_ERROR = 20


@dataclass(frozen=True)
class TrainingSet:
    series: Series
    labels: Array
    weights: Array


@dataclass
class CandidateResult:
    """What one candidate has reached. ``costs`` and ``errors`` start before training."""

    candidate: Candidate
    prototypes: list[Array] = field(default_factory=list)
    epoch: int = 0
    # Training error first; of equal errors, the wider mean margin, where the rule has one.
    score: tuple[float, float] = (np.inf, np.inf)
    last_gain: int = 0
    costs: list[float] = field(default_factory=list)
    errors: list[float] = field(default_factory=list)

    def is_stale(self, epoch: int) -> bool:
        patience = max(PATIENCE if self.score[0] else PATIENCE_WITHOUT_ERROR, self.last_gain)
        return epoch - self.last_gain >= patience


class CandidateTrainer:
    """Candidates that start from one codebook and see the same samples."""

    def __init__(
        self,
        rule: Rule,
        candidates: Sequence[Candidate],
        start: Sequence[Array],
        prototype_labels: Array,
        data: TrainingSet,
        window: float | None,
    ) -> None:
        self.rule, self.data = rule, data
        self.codebooks = [[np.array(p, dtype=float, order="C") for p in start] for _ in candidates]
        self.force, update = rule.compiled(candidates)
        series = Collection(data.series)
        self.order = by_length(series)
        self.loop = Loop(
            Metric(window, in_double=False).aligner(series.channels),
            Collection([p for codebook in self.codebooks for p in codebook]),
            prototype_labels,
            series,
            data.labels,
            data.weights,
            self.force,
            update,
        )

    def present(self, order: Array, live: Sequence[int], epoch: float) -> None:
        self.force.epoch = epoch
        self.loop.run(order, np.array(live, dtype=np.intp))

    def has_diverged(self, index: int) -> bool:
        return not Collection(self.codebooks[index]).largest_magnitude()[0] < DIVERGED

    def evaluate(self, live: Sequence[int]) -> None:
        self.loop.evaluate(self.order, np.array(live, dtype=np.intp), self.rule.needs_rivals)

    def record(self, index: int, outcome: CandidateResult, epoch: int) -> None:
        """Enter the last evaluation in ``outcome``, and keep the codebook if it is the best."""
        weights, least = self.data.weights, self.loop.least[index]
        own, other = self.loop.winners[index].T
        wrong = (least[:, 1] < least[:, 0]) | ((least[:, 1] == least[:, 0]) & (other < own))
        costs, margins = self.rule.assess(least, outcome.candidate.sigma * max(epoch, 1))
        # Rounded, so that the same errors in another order of summing are no gain.
        error = round(float((weights * wrong).sum() / weights.sum()), 12)
        outcome.costs.append(float((weights * costs).sum() / weights.sum()))
        outcome.errors.append(error)
        if error < outcome.score[0]:
            outcome.last_gain = epoch
        score = (error, float((weights * margins).sum()))
        if score < outcome.score:
            outcome.score, outcome.epoch = score, epoch
            outcome.prototypes = [p.copy() for p in self.codebooks[index]]


def train(
    rule: Rule,
    start: Sequence[Array],
    prototype_labels: Array,
    data: TrainingSet,
    *,
    window: float | None,
    max_epochs: int,
    early_stopping: bool,
    rng: np.random.Generator,
    n_jobs: int,
    advance: Callable[[float], object],
) -> CandidateResult:
    """Train every candidate of ``rule``, and return the one with the best score.

    Candidates do not affect each other, so threads may share them out in any way.
    ``advance`` is told of the progress, in epochs.
    """
    candidates = rule.candidates()
    seed = rng.integers(2**63)

    def train_share(share: Sequence[Candidate]) -> list[CandidateResult]:
        shuffler = np.random.default_rng(seed)
        trainer = CandidateTrainer(rule, share, start, prototype_labels, data, window)
        outcomes = [CandidateResult(candidate) for candidate in share]
        trainer.evaluate([0])
        for seen in (trainer.loop.winners, trainer.loop.least):
            seen[1:] = seen[0]
        for index, outcome in enumerate(outcomes):
            trainer.record(index, outcome, 0)

        live = list(range(len(share)))
        for epoch in range(1, max_epochs + 1):
            stop_if_cancelled()
            trainer.present(shuffler.permutation(len(data.labels)), live, epoch)
            sound = [index for index in live if not trainer.has_diverged(index)]
            trainer.evaluate(sound)
            for index in sound:
                trainer.record(index, outcomes[index], epoch)
            going = [i for i in sound if not (early_stopping and outcomes[i].is_stale(epoch))]
            skipped = (len(live) - len(going)) * (max_epochs - epoch)
            advance((len(live) + skipped) / len(candidates))
            if not (live := going):
                break
        return outcomes

    size = -(-len(candidates) // n_jobs)
    shares = [candidates[at : at + size] for at in range(0, len(candidates), size)]
    outcomes = [outcome for part in thread_map(train_share, shares, n_jobs) for outcome in part]
    return min(outcomes, key=lambda outcome: outcome.score)
