"""A self-contained HTML page, and the files that go with it. All text is escaped here."""

import base64
from collections.abc import Callable
from html import escape
from importlib.resources import files

import pandas as pd
from matplotlib.figure import Figure

from aeon_lvq._utils.spreadsheet import to_csv
from aeon_lvq.benchmarking._figures import DPI, render


class Page:
    """Collects sections in order. ``files`` maps the names of CSV and PNG files to content."""

    def __init__(self, title: str) -> None:
        self.files: dict[str, bytes | str] = {}
        self._title = escape(title)
        self._links: list[str] = []
        self._body: list[str] = []

    def section(self, title: str) -> None:
        anchor = f"section-{len(self._links)}"
        self._links.append(f'<a href="#{anchor}">{escape(title)}</a>')
        self._body.append(f'<h2 id="{anchor}">{escape(title)}</h2>')

    def heading(self, title: str) -> None:
        self._body.append(f"<h3>{escape(title)}</h3>")

    def text(self, text: str) -> None:
        self._body.append(f"<p>{escape(text)}</p>")

    def details(self, summary: str, text: str) -> None:
        self._body.append(f"<details><summary>{escape(summary)}</summary>{escape(text)}</details>")

    def table(
        self, cells: pd.DataFrame, styles: pd.DataFrame | None = None, words: bool = False
    ) -> None:
        """Show formatted cells, with CSS for each; ``words`` aligns them as prose."""
        styles = pd.DataFrame("", cells.index, cells.columns) if styles is None else styles
        header = [str(cells.index.name or "").capitalize(), *cells.columns]
        head = "".join(f"<th>{escape(str(name))}</th>" for name in header)
        rows = [
            f"<tr><th>{escape(str(name))}</th>{''.join(map(_cell, row, row_styles))}</tr>"
            for name, row, row_styles in zip(cells.index, cells.values, styles.values, strict=True)
        ]
        self._body += [
            f'<div class="table{" words" * words}"><table><thead><tr>{head}</tr></thead><tbody>',
            *rows,
            "</tbody></table></div>",
        ]

    def figure(self, name: str, description: str, draw: Callable[[], Figure]) -> None:
        """Embed a figure, and keep it as ``name``.png."""
        image = self.files[f"{name}.png"] = render(draw)
        width = int.from_bytes(image[16:20]) * 96 // DPI  # From the PNG's header.
        source = f"data:image/png;base64,{base64.b64encode(image).decode()}"
        self._body.append(f'<img alt="{escape(description)}" width="{width}" src="{source}">')

    def csv(self, name: str, table: pd.DataFrame) -> None:
        """Keep a table's columns as ``name``.csv."""
        rows = [[_csv_value(value) for value in row] for row in table.itertuples(index=False)]
        self.files[f"{name}.csv"] = to_csv([list(table.columns), *rows])

    def html(self) -> str:
        style = files(__package__).joinpath("report.css").read_text()
        return "\n".join(
            [
                '<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">',
                '<meta name="viewport" content="width=device-width, initial-scale=1">',
                f"<title>{self._title}</title><style>{style}</style></head>",
                f"<body><h1>{self._title}</h1><nav>{' '.join(self._links)}</nav>",
                *self._body,
                "</body></html>\n",
            ]
        )


def _cell(text: object, style: str) -> str:
    attribute = f' style="{escape(style)}"' if style else ""
    return f"<td{attribute}>{escape(str(text))}</td>"


def _csv_value(value: object) -> object:
    if pd.isna(value):
        return None
    if isinstance(value, float):
        return int(value) if value.is_integer() else float(f"{value:.8g}")
    return value
