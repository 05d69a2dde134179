"""The site's settings. It is built with no network, and its pages fetch nothing from one."""

import inspect
import re

import click

from aeon_lvq import __version__
from aeon_lvq.cli import main

project = "aeon-lvq"
author = "The aeon-lvq developers"
release = __version__

extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.autosummary", "sphinx.ext.napoleon"]
templates_path = ["_templates"]
exclude_patterns = ["_templates", "**/.ipynb_checkpoints"]
# Two hyphens start an option, and must not become a dash.
smartquotes = False
# A docstring lists its references without citing them.
suppress_warnings = ["ref.footnote"]

myst_enable_extensions = ["deflist"]
myst_heading_anchors = 3
nb_execution_mode = "force"
nb_execution_timeout = 300
nb_execution_raise_on_error = True

default_role = "py:obj"
autodoc_typehints = "none"
toc_object_entries_show_parents = "hide"
napoleon_google_docstring = False
napoleon_use_param = False
napoleon_use_rtype = False
napoleon_custom_sections = [("Attributes", "params_style")]
# What every estimator inherits from aeon and scikit-learn, and an Event from its tuple.
autosummary_context = {
    "unlisted": [
        *["clone", "reset", "get_params", "set_params", "get_fitted_params"],
        *["get_tag", "get_tags", "set_tags", "get_class_tag", "get_class_tags"],
        *["get_metadata_routing", "fit_predict_proba", "count", "index"],
    ]
}

html_theme = "pydata_sphinx_theme"
html_title = f"aeon-lvq {release}"
html_static_path = ["_static"]
html_css_files = ["manual.css"]
html_show_copyright = False
html_show_sourcelink = False
html_sidebars = {"index": [], "start": []}
html_theme_options = {"navbar_align": "left"}

HELP_MARK = "<!-- The commands' help goes here. -->"
# aeon's own text for these methods lists input that does not apply, and is not always valid reST.
INHERITED = {
    "fit": "Learn from the collection of series ``X``, and return this estimator. A classifier "
    "needs a label for each series in ``y``.",
    "predict": "Return an array with the answer for each series of the collection ``X``.",
    "predict_proba": "Return an array with a row for each series of ``X``, and a probability for "
    "each class or cluster.",
    "fit_predict": "Fit, and return an answer for each training series, as aeon does.",
}


def _escaped(text):
    """Help text as Markdown that shows it literally."""
    return re.sub(r"([\\`*_<\[\]])", r"\\\1", text)


def _options(command, *, reading):
    """The options that read data, or else all the others, under the headings of ``--help``."""
    context, heading, sections = click.Context(command), "Options", {}
    for option in command.params:
        heading = getattr(option, "heading", heading)
        if isinstance(option, click.Option) and heading.startswith("Reading") == reading:
            name, text = option.get_help_record(context)
            sections.setdefault(heading, []).append(f"`{name}`\n: {_escaped(text)}")
    return [part for heading, rows in sections.items() for part in [f"**{heading}**", *rows]]


def _command(name, command):
    text, _, examples = inspect.cleandoc(command.help).partition("\b\n")
    usage = " ".join(command.collect_usage_pieces(click.Context(command)))
    calls = inspect.cleandoc(examples).partition("\n")[2]
    parts = [f"## {name}", f"`aeon-lvq {name} {usage}`", _escaped(text), f"```sh\n{calls}\n```"]
    parts += _options(command, reading=False)
    if _options(command, reading=True):
        parts.append("It also takes the [reading options](#reading-options).")
    return parts


def _insert_help(app, page, source):
    if HELP_MARK in source[0]:
        parts = [part for each in main.commands.items() for part in _command(*each)]
        parts += ["## Reading options", "[Data files](data-files.md) explains these."]
        parts += _options(main.commands["inspect"], reading=True)
        source[0] = source[0].replace(HELP_MARK, "\n\n".join(parts))


def _describe_inherited(app, kind, name, member, options, lines):
    if kind == "method" and member.__module__.startswith("aeon."):
        lines[:] = [INHERITED.get(member.__name__, "Inherited from aeon."), ""]


def setup(app):
    app.connect("autodoc-process-docstring", _describe_inherited)
    app.connect("source-read", _insert_help)
