"""The chapters. What they say about their examples is checked in tests/ui/test_learn_claims.py."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from pottsroute.viz.learn import Flipbook, examples, one_request, two_runs
from pottsroute.viz.learn.examples import Example


@dataclass(frozen=True)
class Chapter:
    """Texts are Markdown, and the equation is LaTeX.

    Attributes:
        slug: names the chapter in a link, so it must not change.
        figure: None stands for the decomposition explorer.
        examples: the label of each button that opens an example on the annealing page.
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
    figure: Callable[[], Flipbook] | None
    examples: Mapping[str, Example]


_OPEN = "Open this example"

CHAPTERS = (
    Chapter(
        "bellman-ford",
        "Bellman-Ford",
        "Every node asks its neighbours",
        "A signal must get from **A** to **Z** as cheaply as possible, and no node has a map. Node $i$ "
        "knows only the cost $d_{ij}$ of the arc to each neighbour $j$, and keeps an estimate $D_i$ of its "
        "own distance to Z. In one **sweep**, every node asks its neighbours for their estimates and "
        "takes the best offer:",
        r"D_i \leftarrow \min_j E_{ij}, \qquad E_{ij} = d_{ij} + D_j",
        "This is the Bellman-Ford algorithm. $E_{ij}$ is called the **energy** of choosing $j$. "
        "Everything in the later chapters keeps this shape: each node decides for itself, from what its "
        "neighbours tell it.",
        "Step through the sweeps and watch the news spread from Z.",
        "A finds a route in sweep 2. Why is that not its final answer?",
        "News travels one arc a sweep, so after $k$ sweeps a node knows its best route of at most $k$ arcs. "
        "A first hears of A–C–Z (1.6), then of A–B–H–Z (1.3), and only in sweep 4 of A–B–G–H–Z (1.0). "
        "No route needs more arcs than there are other nodes, so $N - 1$ sweeps always suffice.",
        one_request.bellman_ford,
        {_OPEN: examples.ONE_REQUEST},
    ),
    Chapter(
        "temperature",
        "Temperature",
        "Soften the choice with a temperature",
        "Instead of backing one neighbour, let node $i$ give each a probability $v_{ij}$: the lower the "
        "energy, the larger the share. These numbers add up to 1, and together they are the node's "
        "**Potts neuron**. The estimate becomes an average:",
        r"v_{ij} = \frac{e^{-E_{ij}/T}}{\sum_k e^{-E_{ik}/T}}, \qquad D_i \leftarrow \sum_j v_{ij} E_{ij}",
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
        {_OPEN: examples.ONE_REQUEST},
    ),
    Chapter(
        "annealing",
        "Annealing",
        "Cool slowly, and the neurons decide",
        "**Annealing** starts hot, with every neuron undecided, and lowers the temperature a little after "
        "each sweep. The **saturation** $S$ tells how far the $N - 1$ neurons have come. A neuron that is "
        "torn between two neighbours scores ½, and one that has decided scores 1.",
        r"T \leftarrow 0.95\,T, \qquad S = \frac{1}{N - 1} \sum_{i} \sum_{j} v_{ij}^2",
        "For a long time almost nothing happens. Then $T$ falls to the size of the differences in energy, "
        "and the neurons commit: the clear choices first, the close calls last. For one request this is "
        "only a slow way to the Bellman-Ford route. It pays when requests compete, in chapter 5.",
        "Press Play, and note the temperature at which each node decides.",
        "Node C decides last. Could you have told from the costs?",
        "Yes. Its best way costs 0.9 and its second best 1.0, the closest call in the network. A neuron "
        "decides when $T$ falls to about a third of the gap between its two best energies, so C waits "
        "until $T \\approx 0.03$.",
        one_request.annealing,
        {_OPEN: examples.ONE_REQUEST},
    ),
    Chapter(
        "propagator",
        "Propagator",
        "Where does an undecided route go?",
        "To share arcs, requests must know where the others go before anything is decided. The "
        "**propagator** $P_{ij}$ counts how often a signal that starts at $i$ and follows the neurons "
        "visits $j$, on average. Each node keeps its own row, and updates it from its neighbours' rows:",
        r"P_{im} \leftarrow \delta_{im} + \sum_j v_{ij} P_{jm}, \qquad"
        r" E^{\text{loop}}_{ij} = \frac{Y}{1 - Y}",
        "Here $\\delta_{im}$ is 1 if $i = m$, and otherwise 0. Two things follow. Node $i$ lies on the "
        "route from the sender $a$ with probability $P_{ai}/P_{ii}$; times $v_{ij}$, that is the **load** "
        "on an arc. And a signal sent from $i$ to $j$ comes back with probability $Y = P_{ji}/P_{ii}$, "
        "which the **loop penalty** $E^{\\text{loop}}$ punishes.",
        "Cool the network and watch the diagonal, then row A. The figure follows one of two requests.",
        "When it is hot, the diagonal is well above 1. What does that mean?",
        "The signal returns to where it started: undecided neurons make loops. Only the receiver Z, where "
        "the signal stops, has exactly 1. When it is cold, every entry is 0 or 1, and the ones in row A "
        "spell out the route: A, B, G, H, Z.",
        one_request.propagator,
        {_OPEN: examples.TWO_REQUESTS},
    ),
    Chapter(
        "capacity",
        "Capacity",
        "Requests compete, so do not decide too soon",
        "Both requests would like the arc **X → Y**, but it holds only one signal. Each request has its "
        "own neurons, and feels the others through one new term in its energy:",
        r"E_{ij} = d_{ij} + D_j + \alpha E^{\text{load}}_{ij} + \gamma E^{\text{loop}}_{ij}",
        "The **load penalty** $E^{\\text{load}}$ is the overload that this request would add to the "
        "others' load: 0 if there is room, 1 if the arc is full. Its weight $\\alpha = 5$ is more than any "
        "detour here, and $\\gamma = 0.1$. **Quenching** skips the cooling and sweeps at $T \\approx 0$. "
        "Who gets the arc is then an accident of the order of the updates. "
        "Annealed, both requests stay partly on "
        "the arc while their claims are weighed. On random problems that usually ends better.",
        "Play both runs, and see who ends up on X → Y.",
        "Which request should give way? And why does the quench not mend its mistake?",
        "B → F should: its detour adds 0.2, and that of A → E adds 1.0. Annealing finds this optimum, 1.4. "
        "The quench ends at 2.2, where no request can gain by moving alone: A → E would pay the penalty, "
        "and B → F is already on its cheapest route. That is a **local minimum**.",
        two_runs.quenching,
        {"Open it annealed": examples.ANNEALED, "Open it quenched": examples.QUENCHED},
    ),
    Chapter(
        "multicast",
        "Multicast",
        "One signal, many receivers: turn the arrows round",
        "A **multicast** sends one signal along a tree, and pays for each arc once. A node may pass the "
        "signal on to several neighbours, which one neuron cannot express. But it gets the signal from "
        "exactly one. So the neurons work in the **transposed network**, with every arc reversed, and "
        "point toward the sender. A node need not get all the way there, only to the rest of the tree:",
        r"E_{ij} = d_{ij} + \operatorname*{soft\,min}_{a} D^{ja} + \gamma E^{\text{loop}}_{ij}",
        "$D^{ja}$ is the distance from $j$ to the path of $a$, which is a receiver or the sender. Paths "
        "that run through $i$ itself do not count. The soft minimum is an average that favours the "
        "smallest, as a neuron does.",
        "Cool the network and compare the arrows on the two sides.",
        "The link from S to A costs 0.8. Why does A take the way over H, which costs 0.9?",
        "The arc S → H is paid for anyway, to serve B, so joining at H adds only 0.2. The same goes for C. "
        "The tree costs 1.3, where the three shortest paths together cost 2.5.",
        one_request.multicast,
        {_OPEN: examples.MULTICAST},
    ),
    Chapter(
        "split-nodes",
        "Split nodes",
        "Cut the network where it is thin",
        "A **split node** is one whose removal disconnects the network. Cut at all of them, give each "
        "piece its own replica of the node, and you have **subnetworks** that share no arc. The "
        "**hypertree** links every subnetwork to its nodes. It has no loops, so a request has just one way "
        "through it, and becomes one small request in each subnetwork on that way.",
        r"Q = \frac{\sum_s (N_s - 1)\,L_s}{(N - 1)\,L}",
        "Bellman-Ford takes about $(N - 1) L$ steps on $N$ nodes and $L$ links, so $Q$ is the share of "
        "the work that is left when each subnetwork $s$ is solved by itself. Here it is 0.19.",
        "Follow the first request through the three panels.",
        "Can solving the subnetworks one by one miss the best routing?",
        "Not through the cutting. Every route from A to L passes D, G, H and K, whatever else it does, and "
        "no capacity is shared between subnetworks. So the best routings of the parts make the best "
        "routing of the whole. The triangle G, P, Q, which no request crosses, is not solved at all.",
        None,
        {_OPEN: examples.ISLANDS},
    ),
    Chapter(
        "prices",
        "Prices",
        "Where the method fails, and what prices add",
        "Annealing is a heuristic. Here B → F has a longer way to **X → Y**, so while it is hot, less of "
        "its signal finds the arc. A → E gets a head start, and the load penalty turns that into "
        "ownership before the costs can matter. The result is legal, but not the cheapest. **Potts plus**, "
        "which goes beyond the paper, puts a **price** $p_{ij}$ on each arc and adds it to the cost:",
        r"p_{ij} \leftarrow \max\bigl(0,\; p_{ij} + \eta\,(L_{ij} - C_{ij})\bigr)",
        "The price rises in small steps $\\eta$ while the load $L$ is above the capacity $C$, and "
        "otherwise falls. The holder pays it too, so whoever has the cheaper way out leaves first. Prices "
        "are no guarantee either: for a proof, use an exact method on the Compare page.",
        "Play both runs, and watch where the price comes to rest.",
        "Which prices on X → Y would make just the right request leave?",
        "Any between 0.2 and 0.5. The detour of A → E adds 0.2, so above that it leaves. The detour of "
        "B → F adds 0.5, so below that it stays. The price settles in this range and gives the optimum, "
        "1.2. The penalty alone ends at 1.5.",
        two_runs.pricing,
        {"Open with the penalty": examples.HEAD_START, "Open with prices": examples.PRICED},
    ),
)
