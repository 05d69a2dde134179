"""Whole recordings, and the events in them that a spotter learns or is scored on."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

from aeon_lvq._reading.events import read_events
from aeon_lvq._reading.files.discovery import Paths
from aeon_lvq._reading.report import ReadReport
from aeon_lvq._recordings.events import AnnotatedRecording
from aeon_lvq._recordings.labels import guess_background
from aeon_lvq._recordings.metadata import InputMetadata
from aeon_lvq._recordings.notes import Guess
from aeon_lvq._recordings.recording import Recording
from aeon_lvq._utils.messages import advice, advice_in, mention
from aeon_lvq._utils.text import join_first, printable
from aeon_lvq._utils.warning import warn, warn_all
from aeon_lvq._validation.arguments import check_number
from aeon_lvq._validation.events import check_events

NO_BACKGROUND_GIVEN = "none"


def annotate_by_tables(
    recordings: list[Recording],
    data_files: Sequence[str],
    tables: Paths,
    unit: str | None,
    window: int | None,
) -> tuple[list[AnnotatedRecording], ReadReport]:
    events, report = read_events(
        tables, recordings, unit=unit, instant_length=window, data_files=data_files
    )
    warn_all(report.warnings)
    return [AnnotatedRecording(*pair) for pair in zip(recordings, events, strict=True)], report


@dataclass(frozen=True)
class RecordingSet:
    """Recordings whose events come from tables, from ``y``, or else from their own labels."""

    recordings: list[Recording]
    metadata: InputMetadata
    report: ReadReport
    # As `EventSpotter.fit` takes it.
    y: Any = None
    # What tables of events say, and how those were read.
    listed: list[AnnotatedRecording] | None = None
    table_report: ReadReport | None = None
    # The label that means that nothing happens, once that is settled.
    background: Any = None
    background_guess: Guess | None = None

    @property
    def source(self) -> str:
        return self.report.source

    @property
    def has_events(self) -> bool:
        has_labels = any(each.labels is not None for each in self.recordings)
        return has_labels or self.listed is not None or self.y is not None

    @property
    def guesses(self) -> list[Guess]:
        guesses = self.report.guesses
        if self.table_report:
            # With tables, the labels in the paths go unused.
            guesses = [each for each in guesses if not _is_about_paths(each)]
            guesses += self.table_report.guesses
        elif self.report.labels_are_names and self.listed is None:
            guesses.append(Guess("each recording is one whole event", advice(events=...)))
        return list(dict.fromkeys(filter(None, [*guesses, self.background_guess])))

    def with_tables(self, tables: Paths, unit: str | None, window: int | None) -> Self:
        listed, report = annotate_by_tables(
            self.recordings, self.report.files, tables, unit, window
        )
        return replace(self, listed=listed, table_report=report)

    def annotated(
        self, unit: str | None = None, window: int | None = None
    ) -> list[AnnotatedRecording]:
        """Until the background is settled, it counts as an event. The arguments are for ``y``."""
        if not self.has_events:
            raise ValueError(
                f"{self.source} has no labels; name their column with "
                + advice(label_column=...)
                + ", or give a table of start, end and label with "
                + advice(events=...)
            )
        if self.listed is not None:
            found = self.listed
        elif self.y is None:
            found = [AnnotatedRecording.from_labels(each) for each in self.recordings]
        else:
            unused = "" if self.background is None else self.background
            events = check_events(self.recordings, self.y, unused, unit, window)
            found = list(map(AnnotatedRecording.from_events, self.recordings, events))
        return [each.without(self.background) for each in found]

    def with_background(
        self, given: Any, unit: str | None = None, window: int | None = None
    ) -> Self:
        """With the label that is ``given``; if that is None, one that is named like background."""
        found = self.annotated(unit, window)
        labels = sorted({label for each in found for *_, label in each.events}, key=str)
        background, guess = given, None
        if given is None:
            background = guess_background([each for each in labels if isinstance(each, str)])
        if given is None and background != NO_BACKGROUND_GIVEN:
            what = f"{printable(background)} means that nothing happens"
            guess = Guess(what, advice(background=...))
        is_full = all(sum(e - s for s, e, _ in each.events) == each.n_points for each in found)
        if given not in (None, "", *labels) and is_full and self.listed is None:
            raise ValueError(
                mention(background=given)
                + f" is none of the labels: {join_first(map(printable, labels))}"
            )
        if set(labels) <= {background}:
            raise ValueError(f"{self.source} has no events: all of it is {printable(background)}")
        return replace(self, background=background, background_guess=guess)

    def for_spotter(self, spotter: Any) -> Self:
        """With the spotter's rate and background, unless these recordings have their own."""
        if spotter.rate and not self.metadata.rate:
            rate = check_number(spotter.rate, "rate")
            timed = [replace(each, rate=rate) for each in self.recordings]
            metadata = replace(self.metadata, rate=rate)
            return replace(self, recordings=timed, metadata=metadata).for_spotter(spotter)
        if self.background is not None:
            return self

        given = None if spotter.background == NO_BACKGROUND_GIVEN else spotter.background
        settled = self.with_background(given, spotter.unit, spotter.window)
        if guess := settled.background_guess:
            warn(guess.what + "; if that is wrong, pass " + advice(background=""))
        return settled


def _is_about_paths(guess: Guess) -> bool:
    return any("label_pattern" in options for options in advice_in(guess.message))
