"""The chapters in order. What they say about their examples is checked in tests/ui/test_learn_claims.py."""

from pottsroute.ui.learn import at_large, many_signals, multicasts, one_signal
from pottsroute.ui.learn.chapter import Chapter

__all__ = ["CHAPTERS", "Chapter"]

CHAPTERS = (*one_signal.CHAPTERS, *many_signals.CHAPTERS, *multicasts.CHAPTERS, *at_large.CHAPTERS)
