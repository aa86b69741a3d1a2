from __future__ import annotations

import sys
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from tqdm import tqdm


def progress_bar(description: str, total: int, shown: bool | None = None, **style: Any) -> tqdm[Any]:
    """Unless `shown` says otherwise, it appears only for long work, on a terminal or in a notebook."""
    from tqdm import tqdm  # Slow to import, and a warm planner never needs it.

    watched = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
    hidden = not (watched if shown is None else shown)
    return tqdm(desc=description, total=total, disable=hidden, delay=0 if shown else 0.5, **style)
