"""Help that lists a command's options under headings, and in plain words."""

from typing import Any

import click


class QuietRange(click.ParamType):
    """A range that is checked, but that the help does not print as ``[x>=2]``."""

    def __init__(self, checked: click.ParamType) -> None:
        self.checked, self.name = checked, checked.name

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        return self.checked.convert(value, param, ctx)


class FirstUnderHeading(click.Option):
    """An option that starts a section of the help, which lasts until the next such option."""

    def __init__(self, *arguments: Any, heading: str, **settings: Any) -> None:
        super().__init__(*arguments, **settings)
        self.heading = heading


def under(heading: str) -> dict[str, Any]:
    """The settings that make an option the first under this heading."""
    return {"cls": FirstUnderHeading, "heading": heading}


class SectionedCommand(click.Command):
    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        heading = "Options"
        sections: dict[str, list[click.Parameter]] = {heading: []}
        for parameter in self.params:
            heading = getattr(parameter, "heading", heading)
            sections.setdefault(heading, []).append(parameter)
        sections["Options"] += filter(None, [self.get_help_option(ctx)])
        for heading, parameters in sections.items():
            records = (p.get_help_record(ctx) for p in parameters if isinstance(p, click.Option))
            with formatter.section(heading):
                formatter.write_dl(list(filter(None, records)))
