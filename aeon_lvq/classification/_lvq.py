"""The fit that the paper's LVQ classifiers share. A subclass only names its rule."""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from aeon_lvq._kernels.arrays import Array, Series, stack_if_equal
from aeon_lvq._kernels.metric import Metric
from aeon_lvq._learning.codebook import Codebook
from aeon_lvq._learning.rules import Candidate, Rule
from aeon_lvq._learning.scaling import Moments
from aeon_lvq._learning.starts import adapted_centres, averaged_in, class_centres, flatten
from aeon_lvq._learning.training import CandidateTrainer, TrainingSet, train
from aeon_lvq._utils.progress import progress
from aeon_lvq._validation.arguments import (
    check_counts,
    check_flag,
    check_integer,
    check_lengths,
    check_verbose,
    check_window,
)
from aeon_lvq._validation.labels import check_start
from aeon_lvq.classification._online import OnlineClassifier

# A steeper sigmoid than this would ignore a stream that drifts across the border.
MAX_STREAM_SLOPE = 5.0
# GLVQ's steps are sized for hundreds of passes, and a stream has one.
GLVQ_STREAM_STEP = 4.0
ADAPTING_PASSES = 5


class LVQClassifier(OnlineClassifier):
    prototypes_per_class: Any
    prototype_length: Any
    window: float | None
    init: Any
    max_epochs: int
    early_stopping: bool
    verbose: bool | int

    @abstractmethod
    def _rule(self) -> Rule:
        """The checked force, update and grids."""

    def _fit(self, X: Series, y: Array) -> None:
        rule, window = self._rule(), check_window(self.window)
        max_epochs = check_integer(self.max_epochs, "max_epochs", 0)
        early_stopping = check_flag(self.early_stopping, "early_stopping")
        labels = self._encode(y)
        weights, rng = self._begin(labels)
        self._moments = Moments.of(X)
        data = TrainingSet(self._moments.standardise(X), labels, weights)

        with progress(max_epochs, type(self).__name__, check_verbose(self.verbose)) as advance:
            start, prototype_labels = self._start(data, window, rng, [0] * self.n_classes_, True)
            best = train(
                rule,
                start,
                prototype_labels,
                data,
                window=window,
                max_epochs=max_epochs,
                early_stopping=early_stopping,
                rng=rng,
                n_jobs=self._n_jobs,
                advance=advance,
            )
        self._select(rule, best.candidate, best.epoch)
        self.history_ = {"cost": np.array(best.costs), "error": np.array(best.errors)}
        self._keep(best.prototypes, prototype_labels, window)
        self._measure_typical(X, labels)

    def _select(self, rule: Rule, candidate: Candidate, epoch: int) -> None:
        self.learning_rate_, self.best_epoch_ = candidate.learning_rate, epoch
        if rule.force == "glvq":
            self.sigma_ = candidate.sigma

    def _keep(self, standardised: list[Array], labels: Array, window: float | None) -> None:
        prototypes = stack_if_equal(self._moments.restore(standardised))
        self._codebook = Codebook(prototypes, labels, Metric(window))

    def _start(
        self,
        data: TrainingSet,
        window: float | None,
        rng: np.random.Generator,
        owned: Sequence[int],
        strict: bool,
    ) -> tuple[list[Array], Array]:
        """Standardised prototypes to add to the ``owned`` ones of each class."""
        counts = check_counts(self.prototypes_per_class, self.classes_, strict=strict)
        lengths = check_lengths(self.prototype_length, self.classes_, counts, strict=strict)
        given = self._given_start(counts, owned, strict)
        if not isinstance(self.init, str):
            # With a given start, only a class that has no prototype at all gets k-means centres.
            owned = [
                count if had or group else 0
                for count, had, group in zip(counts, owned, given, strict=True)
            ]
        found, found_labels = class_centres(
            data.series,
            data.labels,
            [each[count:] for each, count in zip(lengths, owned, strict=True)],
            Metric(window, in_double=False),
            rng,
            random=isinstance(self.init, str) and self.init == "random",
            n_jobs=self._n_jobs,
        )
        chosen, labels = flatten(given)
        return self._moments.standardise_start(chosen) + found, np.concatenate(
            [labels, found_labels]
        )

    def _given_start(
        self, counts: Sequence[int], owned: Sequence[int], strict: bool
    ) -> list[list[Array]]:
        """The series that ``init`` gives for each class that owns no prototype yet."""
        nothing: list[list[Array]] = [[] for _ in counts]
        if isinstance(self.init, str):
            if self.init not in ("kmeans", "random"):
                raise ValueError(f"init must be 'kmeans', 'random' or arrays, not {self.init!r}")
            return nothing
        if self.prototype_length is not None:
            raise ValueError("prototype_length must be None when init gives the prototypes")
        # A plain list cannot say which of its series are for a class that comes later.
        if any(owned) and not isinstance(self.init, Mapping):
            return nothing
        given = check_start(self.init, self.classes_, counts, self._channels(), strict=strict)
        return [[] if had else group for group, had in zip(given, owned, strict=True)]

    def _learn_batch(self, batch: TrainingSet, shares: Array, rng: np.random.Generator) -> None:
        rule = self._rule()
        if self.is_fitted:
            # The unit is fixed once it is known: one glitch would enlarge every later step.
            if self._warming_up.all() or not self._moments.variance.any():
                self._moments = self._moments.merged(Moments.of(batch.series))
            window, old_labels = self._codebook.metric.window, self._codebook.labels
            old = list(self._moments.standardise(self.prototypes_, float))
        else:
            self._moments = Moments.of(batch.series)
            window, old_labels, old = check_window(self.window), np.zeros(0, np.intc), []
            self.history_ = {"cost": np.zeros(0), "error": np.zeros(0)}
            # A stream gives nothing to select by, so it takes the middle of each grid.
            middles = (sorted(grid)[len(grid) // 2] for grid in (rule.sigmas, rule.learning_rates))
            self._select(rule, Candidate(*middles), 0)

        data = replace(batch, series=self._moments.standardise(batch.series))
        if isinstance(self.init, str):
            metric = Metric(window, in_double=False)
            old = averaged_in(old, old_labels, data.series, data.labels, shares, metric)
        owned = np.bincount(old_labels, minlength=self.n_classes_).tolist()
        new, new_labels = self._start(data, window, rng, owned, False)
        prototype_labels = np.concatenate([old_labels, new_labels])

        self._keep(
            self._presented(old + new, prototype_labels, data, window, rng),
            prototype_labels,
            window,
        )

    def _presented(
        self,
        start: list[Array],
        prototype_labels: Array,
        data: TrainingSet,
        window: float | None,
        rng: np.random.Generator,
        passes: int = 1,
    ) -> list[Array]:
        """The standardised prototypes, after the rule has seen each series ``passes`` times."""
        rule, sigma = self._rule(), getattr(self, "sigma_", 1.0)
        candidate = Candidate(
            sigma, self.learning_rate_ * (GLVQ_STREAM_STEP if rule.force == "glvq" else 1)
        )
        trainer = CandidateTrainer(rule, [candidate], start, prototype_labels, data, window)
        epoch = min(max(1, self.best_epoch_), MAX_STREAM_SLOPE / sigma)
        for _ in range(passes):
            trainer.present(rng.permutation(len(data.labels)), [0], epoch)
        if trainer.has_diverged(0):
            raise ValueError(
                "this batch drove the prototypes out of range, so it was not learned; "
                "train with a smaller learning_rate"
            )
        return trainer.codebooks[0]

    def _adapt(self, examples: TrainingSet, rng: np.random.Generator) -> None:
        codebook = self._codebook
        data = replace(examples, series=self._moments.standardise(examples.series))
        old = list(self._moments.standardise(self.prototypes_, float))
        window = codebook.metric.window
        metric = Metric(window, in_double=False)
        start, owners = adapted_centres(old, codebook.labels, data, metric, rng)
        trained = self._presented(start, owners, data, window, rng, ADAPTING_PASSES)
        # A class with no examples could only be pushed away, so it stays where it was.
        kept = [
            t if label in data.labels else s
            for s, t, label in zip(start, trained, owners, strict=True)
        ]
        self._keep(kept, owners, window)

    @classmethod
    def _get_test_params(cls, parameter_set: str = "default") -> dict[str, Any]:
        return {"max_epochs": 3}
