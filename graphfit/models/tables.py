"""Tables for the terminal and for notebooks. The first row is the header."""

from collections.abc import Sequence


def text_table(rows: Sequence[Sequence[object]]) -> str:
    """Aligned columns; those of numbers to the right."""
    columns = []
    for column in zip(*rows, strict=True):
        texts = list(map(cell_text, column))
        align = str.rjust if any(isinstance(cell, int | float) for cell in column) else str.ljust
        width = max(map(len, texts))
        columns.append([align(text, width) for text in texts])
    return "\n".join("  ".join(cells).rstrip() for cells in zip(*columns, strict=True))


def html_table(
    rows: Sequence[Sequence[object]], pictures: Sequence[bytes] = (), caption: str = ""
) -> str:
    """A table whose cells stay text: neither markup nor mathematics.

    The first rows under the header end with one of ``pictures`` each, which are PNG files.
    """
    from base64 import b64encode
    from html import escape

    lines = []
    for number, row in enumerate(rows):
        tag = "td" if number else "th"
        lines.append("".join(f"<{tag}>{escape(cell_text(cell))}</{tag}>" for cell in row))
    for number, picture in enumerate(pictures, start=1):
        source = f"data:image/png;base64,{b64encode(picture).decode()}"
        lines[number] += f'<td><img alt="The picture of this row" src="{source}"></td>'
    body = f'<caption style="caption-side: bottom">{escape(caption)}</caption>' * bool(caption)
    body += "".join(f"<tr>{line}</tr>" for line in lines)
    return f'<table class="tex2jax_ignore mathjax_ignore">{body}</table>'


def cell_text(value: object) -> str:
    """A figure to four digits, nothing for None, and anything else as it is."""
    return "" if value is None else f"{value:.4g}" if isinstance(value, float) else str(value)
