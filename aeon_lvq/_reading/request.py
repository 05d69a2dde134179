"""What the caller wants from a read, which also settles the guesses that a file leaves open."""

from dataclasses import dataclass, field

from aeon_lvq._reading.options import Options
from aeon_lvq._recordings.metadata import InputMetadata


@dataclass(frozen=True)
class Request:
    options: Options
    # What a model knows of its input, if the data is for one.
    signal: InputMetadata = field(default_factory=InputMetadata)
    n_channels: int | None = None
    # Whether recordings are wanted as they are, not divided by label.
    whole: bool = False
    several_files: bool = False

    @property
    def rate(self) -> float | None:
        """The rate to resample to."""
        return self.signal.rate or self.options.rate

    @property
    def stated_rate(self) -> float | None:
        """Against a model of another rate, the option says that of data with no clock."""
        return None if self.options.rate == self.rate else self.options.rate

    @property
    def expects_recordings(self) -> bool:
        options = self.options
        asked = options.cut or options.rate or options.channels or self.signal.cut
        return bool(asked or self.whole or self.several_files)
