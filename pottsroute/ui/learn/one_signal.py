"""The chapters on one request: from Bellman-Ford to annealing."""

from pottsroute.ui.learn.chapter import OPEN, Chapter
from pottsroute.viz.learn import examples, one_request

CHAPTERS = (
    Chapter(
        "bellman-ford",
        "Bellman-Ford",
        "Every node asks its neighbours",
        "A signal must get from **A** to **Z** as cheaply as possible, and no node has a map. Node $i$ "
        "knows only the cost $d_{ij}$ of the arc to each neighbour $j$, and keeps an estimate $D_i$ of its "
        "own distance to Z. In one **sweep**, every node asks its neighbours for their estimates and "
        "takes the best offer:",
        r"E_{ij} = \underline{d_{ij}} + \underline{D_j}, \qquad D_i \leftarrow \underline{\min_j}\, E_{ij}",
        "This is the Bellman-Ford algorithm. $E_{ij}$ is called the **energy** of choosing $j$. "
        "Everything in the later chapters keeps this shape: each node decides for itself, from what its "
        "neighbours tell it.",
        "Step through the sweeps and watch the news spread from Z.",
        "A finds a route in sweep 2. Why is that not its final answer?",
        "News travels one arc a sweep, so after $k$ sweeps a node knows its best route of at most $k$ arcs. "
        "A first hears of A–C–Z (1.6), then of A–B–H–Z (1.3), and only in sweep 4 of A–B–G–H–Z (1.0). "
        "No route needs more arcs than there are other nodes, so $N - 1$ sweeps always suffice.",
        one_request.bellman_ford,
        {OPEN: examples.ONE_REQUEST},
        {"arc cost": "cost", "estimate": "notes cells", "best neighbour": "shares"},
        "section 3.1, equation (2)",
    ),
    Chapter(
        "temperature",
        "Temperature",
        "Soften the choice with a temperature",
        "Instead of backing one neighbour, let node $i$ give each a probability $v_{ij}$: the lower the "
        "energy, the larger the share. These numbers add up to 1, and together they are the node's "
        "**Potts neuron**. The estimate becomes an average:",
        r"\underline{v_{ij}} = \frac{e^{-\underline{E_{ij}}/T}}{\sum_k e^{-E_{ik}/T}}, \qquad"
        r" \underline{D_i} \leftarrow \sum_j v_{ij} E_{ij}",
        "The **temperature** $T$ says how large a difference in energy must be to matter. Near zero the "
        "best neighbour takes all, which is Bellman-Ford again. When it is hot, all neighbours look alike "
        "and the signal wanders. Nothing is drawn at random: the nodes calculate with the probabilities "
        "themselves, which is what **mean field** means.",
        "Slide from cold to hot and watch the three bars of node C.",
        "At T = 0.1, how much likelier is C to choose G than Z?",
        "The two energies differ by about 0.1, which is one $T$, so the odds are about $e^1 \\approx 2.7$ "
        "to 1. Only the difference counts, measured in units of $T$. The way via A is about seven $T$ "
        "worse, and gets next to nothing.",
        one_request.softening,
        {OPEN: examples.ONE_REQUEST},
        {"probability": "shares bars", "energy": "working", "estimate": "notes"},
        "section 3.1, equations (3) and (4)",
    ),
    Chapter(
        "annealing",
        "Annealing",
        "Cool slowly, and the neurons decide",
        "**Annealing** starts hot, with every neuron undecided, and lowers the temperature a little after "
        "each sweep. The **saturation** $S$ tells how far the $N - 1$ neurons have come. A neuron that is "
        "torn between two neighbours scores ½, and one that has decided scores 1.",
        r"\underline{T} \leftarrow 0.95\,T, \qquad"
        r" \underline{S} = \frac{1}{N - 1} \sum_{i} \underline{\sum_{j} v_{ij}^2}",
        "For a long time almost nothing happens. Then $T$ falls to the size of the differences in energy, "
        "and the neurons commit: the clear choices first, the close calls last. For one request this is "
        "only a slow way to the Bellman-Ford route. It pays when requests compete, in chapter 6.",
        "Press Play, and note the temperature at which each node decides.",
        "Node C decides last. Could you have told from the costs?",
        "Yes. Its best way costs 0.9 and its second best 1.0, the closest call in the network. A neuron "
        "decides when $T$ falls to about a third of the gap between its two best energies, so C waits "
        "until $T \\approx 0.03$.",
        one_request.annealing,
        {OPEN: examples.ONE_REQUEST},
        {"temperature": "ticks", "saturation": "mean", "one neuron": "curve"},
        "section 3.1 and appendix A",
    ),
)
