"""The parts of the Learn page."""

from pottsroute.ui.learn.chapters import CHAPTERS, Chapter
from pottsroute.ui.learn.notebook import choose_chapter, show_chapter

__all__ = ["CHAPTERS", "Chapter", "choose_chapter", "show_chapter"]
