"""A result as HTML."""

from html import escape

from astropy.table import Table


def as_html(verdict: list[str], details: list[str], table: Table | None) -> str:
    """Return some sentences and a table, with all text escaped."""
    parts = [f"<p><strong>{escape(line)}</strong></p>" for line in verdict]
    if table is not None:
        rows = [("th", table.colnames), *(("td", row) for row in table)]
        head, *body = (
            f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"
            for tag, cells in rows
        )
        parts.append(
            f"<table><thead>{head}</thead><tbody>{''.join(body)}</tbody></table>"
        )
    parts.append(f"<p>{'<br>'.join(map(escape, details))}</p>")
    # The classes keep a notebook from reading dollars in a name as mathematics.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'
