"""Sphinx's settings. The source is the repository's root, so links work in the site as they do in a clone."""

import inspect
import re
import shutil
from collections.abc import Iterable
from pathlib import Path
from types import ModuleType

from sphinx.application import Sphinx

import hypercut

project = html_title = "hypercut"
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.autosummary", "sphinx.ext.napoleon"]
root_doc = "README"
include_patterns = ["README.md", "CHANGELOG.md", "docs/*.md", "notebooks/*.ipynb", "*/README.md"]
exclude_patterns = [".*", "target"]

html_theme = "furo"
html_show_copyright = html_copy_source = False

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 4
nb_execution_mode = "off"

default_role = "code"
autodoc_typehints = "none"
autodoc_member_order = "bysource"
autosummary_generate = False
toc_object_entries_show_parents = "hide"
napoleon_use_ivar = True
napoleon_use_rtype = False


def navigation(page: str, others: Iterable[str]) -> str:
    """The pages in the order in which the tables of `page` link to them, and then any `others`."""
    linked = re.findall(r"^\| \[.*?\]\(([\w/-]+)\.(?:md|ipynb)\)", page, re.MULTILINE)
    return "\n".join(["\n```{toctree}", ":hidden:\n", *dict.fromkeys([*linked, *sorted(others)]), "```\n"])


def reference(module: ModuleType) -> str:
    """Everything in the module's `__all__`, and then in that of each module that it names."""
    members = {name: getattr(module, name) for name in module.__all__}
    modules = [members.pop(name) for name in module.__all__ if inspect.ismodule(members[name])]
    entries = sorted((*directive(value), name) for name, value in members.items())
    lines = [f"## `{module.__name__}`", "```{eval-rst}", f".. automodule:: {module.__name__}\n"]
    lines += [".. autosummary::", "   :signatures: none\n", *(f"   {name}" for *_, name in entries)]
    lines += ["\n" + template.format(name) for _, template, name in entries]
    return "\n".join([*lines, "```\n", *map(reference, modules)])


def directive(value: object) -> tuple[int, str]:
    """A member's place in the order of the page, and what documents it."""
    if not inspect.isclass(value):
        return 0, ".. autofunction:: {}" if callable(value) else ".. autodata:: {}"
    if issubclass(value, Exception):
        return 2, ".. autoexception:: {}\n   :show-inheritance:"
    return 1, ".. autoclass:: {}()\n   :members:"


def complete_page(app: Sphinx, name: str, source: list[str]) -> None:
    """Add what only the site has, so that the files stay plain Markdown."""
    if name == root_doc:
        source[0] += navigation(source[0], (page for page in app.env.found_docs if page.startswith("docs/")))
    elif name == "notebooks/README":
        source[0] += navigation(source[0], (path.stem for path in Path(app.srcdir).glob("notebooks/*.ipynb")))
    elif name == "docs/reference":
        source[0] += "\n" + reference(hypercut)


def add_front_page(app: Sphinx, error: Exception | None) -> None:
    if error is None:
        shutil.copy(Path(app.outdir, f"{root_doc}.html"), Path(app.outdir, "index.html"))


def setup(app: Sphinx) -> None:
    app.connect("source-read", complete_page)
    app.connect("build-finished", add_front_page)
