"""What a spotter costs on a device, from one window to the next."""

from aeon_lvq._device.cost import Cost, operations, price
from aeon_lvq._elastic.frames.export import energies_cost
from aeon_lvq._elastic.model import ElasticModel
from aeon_lvq.spotting._decoding import DecoderSettings

PUSH = price(35, 90, 300)
PUSH_VALUE = price(20, 400, 650)
SLIDE_VALUE = price(5, 7, 35)
WINDOW_CLASS = price(63, 3500, 2000)
DECODE_CLASS = price(25, 70, 170)
DECODE_TRANSITION = price(11, 16, 50)


def streams_frames(model: ElasticModel, settings: DecoderSettings) -> bool:
    """Whether each window has the frames of the last one, so that each is made only once."""
    frames = model.frames
    if frames is None:
        return False
    return settings.hop % (frames.segment // 2) == 0 and settings.window >= frames.segment


def streaming_cost(settings: DecoderSettings, channels: int, model: ElasticModel | None) -> Cost:
    """All that a hop costs besides a prediction. It may be negative, as frames are used again."""
    classes, moved = len(settings.transitions), settings.window * channels
    cost = settings.hop * (PUSH + PUSH_VALUE * channels) + WINDOW_CLASS * classes
    cost = cost + (settings.lag + 1) * classes * (DECODE_CLASS + DECODE_TRANSITION * classes)
    if model and (frames := model.frames) and streams_frames(model, settings):
        count = frames.count(settings.window)
        cost = cost - energies_cost(frames, max(count - settings.hop // (frames.segment // 2), 0))
        moved *= model.sees_samples
        moved += count * channels * frames.bands
    return cost + SLIDE_VALUE * moved


def hop_operations(settings: DecoderSettings, channels: int, model: ElasticModel) -> int:
    prediction = model.cost(settings.window, len(settings.transitions))
    return operations(prediction + streaming_cost(settings, channels, model))
