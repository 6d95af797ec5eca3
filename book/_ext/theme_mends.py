"""Small repairs to the theme and to the extensions that the book uses."""

from typing import Any

from docutils import nodes
from myst_nb.core.render import MimeData, NbElementRenderer
from sphinx.application import Sphinx
from sphinx_exercise.nodes import exercise_enumerable_node

_render_image = NbElementRenderer.render_image


def render_image_with_alt(self: NbElementRenderer, data: MimeData) -> list[nodes.Element]:
    """Pass on the alt text that `show_figure` stores with an image; MyST-NB drops it."""
    images = _render_image(self, data)
    if alt := data.output_metadata.get(data.mime_type, {}).get("alt"):
        images[0]["alt"] = alt
    return images


def drop_thebe(app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    """Remove Thebe's scripts: the book does not use them, and they are added twice."""
    context["script_files"][:] = [
        script
        for script in context["script_files"]
        if "thebe" not in f"{script.filename} {script.attributes}".lower()
    ]


def label_exercises(app: Sphinx, tree: nodes.document, page: str) -> None:
    """Give each exercise the LaTeX label that references to it expect; sphinx-exercise does not."""
    if app.builder.format == "latex":
        for exercise in list(tree.findall(exercise_enumerable_node)):
            label = rf"\phantomsection\label{{{exercise['docname']}:{exercise['label']}}}"
            target = nodes.raw("", label, format="latex")
            exercise.parent.insert(exercise.parent.index(exercise), target)


def setup(app: Sphinx) -> dict[str, bool]:
    """Register the repairs."""
    NbElementRenderer.render_image = render_image_with_alt
    app.connect("html-page-context", drop_thebe, priority=900)
    app.connect("doctree-resolved", label_exercises)
    return {"parallel_read_safe": True}
