"""Draws the significant sets of some lists as a dot plot."""

import io
import math
import re
from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from builder.analysis.asking import BadQuestion
from builder.query.enrichment import SIGNIFICANT
from builder.query.records import Answer, FoundSet
from validator.core.errors import InputError
from validator.core.quoting import printable, quote_path
from validator.io.writing import write_file

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_FORMATS = ("svg", "pdf", "png")
# Text stays text, so that it can be edited for a paper, and $ starts no formula.
_STYLE: Any = {"font.size": 8, "svg.fonttype": "none", "pdf.fonttype": 42, "text.parse_math": False}
_USUAL_ROWS, _MOST_OF_ONE_LIST, _LONGEST_LABEL = 40, 15, 64
_INCHES_PER_DOT, _LARGEST_DOT = 0.2, 130


def require_drawable(path: Path | None) -> None:
    """Refuses what would fail only after the work is done."""
    if path and path.suffix[1:].lower() not in _FORMATS:
        raise BadQuestion(
            f"A plot cannot be saved as {quote_path(path)}.", "End it in .svg, .pdf or .png."
        )
    try:
        import matplotlib  # noqa: F401
    except ImportError:
        hint = (
            'Install this package as before, but with its extra "plot" in the brackets: [r,plot].'
        )
        raise InputError("A plot needs matplotlib.", hint) from None


def save(figure: "Figure", path: Path) -> None:
    """Writes the figure in the format that the file's name tells."""
    from matplotlib import rc_context

    with rc_context(_STYLE):
        figure.savefig(
            data := io.BytesIO(), format=path.suffix[1:].lower(), dpi=300, bbox_inches="tight"
        )
    write_file(path, data.getvalue())


def dot_plot(answers: Mapping[str | None, Answer], top: int | None = None) -> "Figure":
    """Gives each list's `top` sets a row, and puts a dot wherever such a set is significant."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    lists = [one.sets[: one.significant] for one in answers.values()]
    top = top or max(1, min(_MOST_OF_ONE_LIST, _USUAL_ROWS // max(1, sum(map(bool, lists)))))
    sets = {found.set: found for its in lists for found in its[:top]}
    row_of = {number: row for row, number in enumerate(sets)}
    dots = [(x, row_of[f.set], f) for x, its in enumerate(lists) for f in its if f.set in row_of]
    width, height = max(len(lists), 3) * _INCHES_PER_DOT, max(len(sets), 10) * _INCHES_PER_DOT
    with rc_context(_STYLE):
        figure = Figure((width + 5.5, height + 1.8))
        across, up = figure.get_size_inches()
        axes = figure.add_axes((4 / across, 1.4 / up, width / across, height / up))
        names = [_fitted(name or "Your list", 28) for name in answers]
        axes.set_xticks(range(len(lists)), names, rotation=45, ha="right", rotation_mode="anchor")
        axes.set_yticks(range(len(sets)), _labels(list(sets.values())))
        axes.set(
            xlim=(-0.7, len(lists) - 0.3), ylim=(max(len(sets), 1) - 0.3, -0.7), axisbelow=True
        )
        axes.grid(color="0.92", linewidth=0.5)
        limit = f"FDR under {SIGNIFICANT}"
        axes.set_title(
            f"Sets with an {limit}" if dots else f"No set has an {limit}",
            fontsize=8,
            x=1,
            ha="right",
        )
        if not dots:
            return figure
        overlaps = [found.overlap or 0 for *_, found in dots]
        strengths = [-found.logs[1] / math.log(10) for *_, found in dots if found.logs]
        area = _LARGEST_DOT / max(overlaps)
        drawn = axes.scatter(
            [x for x, *_ in dots],
            [y for _, y, _ in dots],
            [overlap * area for overlap in overlaps],
            strengths,
            cmap="viridis_r",
            vmin=-math.log10(SIGNIFICANT),
            edgecolors="0.25",
            linewidths=0.3,
        )
        bar = axes.inset_axes((1 + 0.15 / width, 1 - 0.9 / height, 0.12 / width, 0.9 / height))
        figure.colorbar(drawn, cax=bar, label="−log10 FDR")
        counts = sorted({min(overlaps), (min(overlaps) + max(overlaps)) // 2, max(overlaps)})
        keys = [axes.scatter([], [], n * area, "0.5", label=str(n)) for n in counts]
        place = (1, 1 - 1 / height)
        axes.legend(
            handles=keys,
            title="Genes",
            frameon=False,
            loc="upper left",
            bbox_to_anchor=place,
            labelspacing=0.9,
        )
    return figure


def _labels(sets: list[FoundSet]) -> list[str]:
    """Names each set in words, and so that no two read alike."""
    labels = []
    for found in sets:
        is_an_id = re.fullmatch(r"[A-Za-z-]*[:_]?\d{4,}", found.name)
        has_words = found.description and "://" not in found.description
        text = f"{found.description} ({found.name})" if is_an_id and has_words else found.name
        labels.append(_fitted(text, _LONGEST_LABEL))
    for details in ([_fitted(f.collection, 32) for f in sets], [f"set {f.set}" for f in sets]):
        times = Counter(labels)
        labels = [
            f"{label}, {detail}" if times[label] > 1 else label
            for label, detail in zip(labels, details, strict=True)
        ]
    return labels


def _fitted(text: str, most: int) -> str:
    """Cuts out the middle, since names often differ only at the end, as in _UP and _DN."""
    text, end = printable(text), most // 3
    return text if len(text) <= most else f"{text[: most - end - 1]}…{text[-end:]}"
