"""The apostrophe that keeps a spreadsheet from reading text as a formula, a number or a date."""

import re

_MONTH = "(?:jan|feb|mar|march|apr|april|may|jun|june|jul|july|aug|sep|sept|oct|nov|dec)"
_AT_RISK = re.compile(
    rf"'*+(?:[=+\-@#%]|(?:[\d.$][\d\s.:/eE+%-]*|true|false|None|{_MONTH}[ -]?\d+|\d+[ -]?{_MONTH})\Z)",
    re.IGNORECASE,
)


def guarded(text: str) -> str:
    return "'" + text if _AT_RISK.match(text) else text


def unguarded(text: str) -> str:
    """Undo `guarded`. An apostrophe that it would not have added belongs to the label."""
    return text[1:] if text.startswith("'") and _AT_RISK.match(text) else text
