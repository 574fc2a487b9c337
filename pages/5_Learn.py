"""The method in short chapters, each with a figure that the real solver drives."""

from pottsroute.ui import frame, learn

frame.page("Learn", heading=False)
learn.show_chapter(learn.choose_chapter())
