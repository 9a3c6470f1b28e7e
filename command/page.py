"""What a client adds to the report's page, and reads from it. It is found there by its id."""

from __future__ import annotations

import html
import re


def with_remarks(page: str, remarks: list[str]) -> str:
    """A client's own warnings come before the extension's."""
    added = "".join(f"<p class='caution'>{html.escape(remark)}</p>" for remark in remarks)
    return page.replace("<div id='remarks'>", f"<div id='remarks'>{added}", 1)


def with_study(page: str, study: str) -> str:
    """The extension knows only the temporary tables that a client made of its files."""
    shown = html.escape(study if len(study) <= 20_000 else study[:20_000] + "…", quote=False)
    return re.sub("(<pre id='study'>).*?(</pre>)", lambda found: found[1] + shown + found[2], page, count=1,
                  flags=re.S)


def sentences(page: str, name: str) -> list[str]:
    """The text of a paragraph, or of each item of a list."""
    found = re.search(rf"<(\w+) id='{name}'>(.*?)</\1>", page, re.S)
    items = (html.unescape(re.sub("<[^>]*>", "", item))
             for item in (found[2] if found else "").split("</li>"))
    return [item.replace("\xa0", " ").strip() for item in items if item]
