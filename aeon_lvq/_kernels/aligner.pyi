def instruction_set() -> str: ...

class Aligner:
    channels: int
    lanes: int
    def __init__(
        self,
        channels: int,
        window: float | None = None,
        penalty: float = 0,
        in_double: bool = True,
        slope: float | None = None,
    ) -> None: ...
    def band_radius(self, length: int) -> int: ...
