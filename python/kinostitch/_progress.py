from __future__ import annotations

import contextlib
import sys
import time
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from tqdm import tqdm


def progress_bar(description: str, total: int, shown: bool | None = None, **style: Any) -> tqdm[Any]:
    """Unless `shown` says otherwise, it appears only for long work, on a terminal or in a notebook."""
    from tqdm import tqdm  # Slow to import, and a warm planner never needs it.

    watched = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
    hidden = not (watched if shown is None else shown)
    return tqdm(desc=description, total=total, disable=hidden, delay=0 if shown else 0.5, **style)


@contextlib.contextmanager
def primitives_bar(for_whom: str) -> Iterator[Callable[[float], None]]:
    """Gives a function that shows the share of the motion primitives that is made, if it is ever called."""
    with contextlib.ExitStack() as stack:
        bar = None
        began = time.monotonic()

        def show(share: float) -> None:
            nonlocal bar
            if bar is None:
                if time.monotonic() - began < 0.2:  # Quick work need not wait for the import.
                    return
                title = f"Making motion primitives for {for_whom}"
                bar = stack.enter_context(progress_bar(title, 100, leave=False, bar_format="{l_bar}{bar}"))
            bar.update(round(100 * share) - bar.n)

        yield show
