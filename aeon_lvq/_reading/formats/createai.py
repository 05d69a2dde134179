"""The data samples that micro:bit CreateAI saves as JSON."""

from typing import Any


def createai_records(document: Any) -> list[dict[str, Any]] | None:
    """A record for each recording of each action; None if the document is of another kind."""
    if isinstance(document, dict):
        document = document.get("actions", document.get("data"))
    if not (isinstance(document, list) and document):
        return None
    if not all(
        isinstance(each, dict) and {"name", "recordings"} <= each.keys() for each in document
    ):
        return None
    pairs = [(action["name"], take["data"]) for action in document for take in action["recordings"]]
    return [
        {"id": number, "label": name, **dict(sorted(data.items()))}
        for number, (name, data) in enumerate(pairs, 1)
    ]
