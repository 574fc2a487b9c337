"""What a chapter is made of."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from pottsroute.viz.learn import Flipbook
from pottsroute.viz.learn.examples import Example

OPEN = "Open this example"


@dataclass(frozen=True)
class Chapter:
    r"""Texts are Markdown, and the equation is LaTeX.

    Attributes:
        slug: names the chapter in a link, so it must not change.
        figure: takes the costs that the reader has changed. None stands for the decomposition explorer.
        examples: the label of each button that opens an example on the annealing page.
        terms: for each ``\underline`` in the equation, in order, its words and its terms in the figure.
        source: where the paper has this.
    """

    slug: str
    tab: str
    title: str
    before: str
    equation: str
    after: str
    task: str
    question: str
    answer: str
    figure: Callable[..., Flipbook] | None
    examples: Mapping[str, Example]
    terms: Mapping[str, str] = field(default_factory=dict)
    source: str = ""
