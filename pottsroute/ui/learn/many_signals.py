"""The chapters on requests that compete: the propagator, and the penalties that are read from it."""

from pottsroute.ui.learn.chapter import OPEN, Chapter
from pottsroute.viz.learn import examples, paths, two_runs

CHAPTERS = (
    Chapter(
        "propagator",
        "Propagator",
        "Where does an undecided route go?",
        "To share arcs, requests must know where the others go before anything is decided. The "
        "**propagator** $P_{im}$ counts how often, on average, a signal that starts at $i$ and follows the "
        "neurons visits $m$. Each node keeps its own row, and updates it from its neighbours' rows:",
        r"\underline{P_{im}} \leftarrow \delta_{im} + \sum_j \underline{v_{ij}}\, \underline{P_{jm}}",
        "The start counts as a visit: $\\delta_{im}$ is 1 if $i = m$, and otherwise 0. Take $P_{AG}$ while "
        "it is hot. A sends half of the signal to B, from where it visits G 1.7 times, and half to C, from "
        "where it does so 1.2 times. So $P_{AG}$ is midway between, about 1.5.",
        "Cool the network and watch the framed entries, then row A. The figure follows one of two requests.",
        "When it is hot, the diagonal is well above 1. What does that mean?",
        "The signal returns to where it started: undecided neurons make loops. Only the receiver Z, where "
        "the signal stops, has exactly 1. When it is cold, every entry is 0 or 1, and the ones in row A "
        "spell out the route: A, B, G, H, Z.",
        paths.propagator,
        {OPEN: examples.TWO_REQUESTS},
        {"from A to G": "entry", "neuron": "shares", "from A's neighbours": "ahead"},
        "section 3.2, equations (6) and (13)",
    ),
    Chapter(
        "load",
        "Load",
        "How much of a signal is on an arc?",
        "A wandering signal may pass a node several times, but a route passes it once or not at all. The "
        "sender $a$ reaches node $i$ with some probability $F_i$, and once there the signal makes $P_{ii}$ "
        "visits. So $P_{ai} = F_i P_{ii}$, and dividing takes the repeats out:",
        r"\underline{F_i} = \frac{P_{ai}}{P_{ii}}, \qquad \underline{L_{ij}} = \underline{F_i\, v_{ij}}",
        "The **load** $L_{ij}$ is the chance that the route reaches $i$ and goes on to $j$. While it is hot, "
        "C gets 1.55 visits from A and 1.89 from itself, so $F_C = 0.82$. Added up over the requests, the "
        "loads tell how full each arc is likely to be.",
        "Cool the network and watch the load leave C.",
        "When it is cold, C's neuron points firmly to G. Why is there no load on C → G?",
        "Every node has a neuron, whether the signal comes by or not: it says where the signal would go. "
        "The route from A avoids C, so $F_C = 0$, and $0 \\times 1$ is no load. The unused neurons are a "
        "ready-made way on, should the route ever change.",
        paths.load,
        {OPEN: examples.TWO_REQUESTS},
        {"on the route": "notes", "load": "shares bars", "product": "working"},
        "section 3.2, equation (7)",
    ),
    Chapter(
        "capacity",
        "Capacity",
        "Requests compete, so do not decide too soon",
        "Both requests would like the arc **X → Y**, but it holds only one signal. Each request has its "
        "own neurons, and feels the others through one new term in its energy:",
        r"E_{ij} = \underline{d_{ij}} + D_j + \alpha\, \underline{E^{\text{load}}_{ij}}",
        "The **load penalty** $E^{\\text{load}}$ is the overload that this request would add to the "
        "others' load: 0 if there is room, 1 if the arc is full. Its weight $\\alpha = 5$ is more than any "
        "detour here. **Quenching** skips the cooling and sweeps at $T \\approx 0$, so an early lead "
        "soon becomes final. Annealed, both stay partly on the arc while their "
        "claims are weighed. A quench can be lucky, but on random problems annealing usually ends better.",
        "Play both runs, and see who ends up on X → Y.",
        "Which request should give way? And why does the quench not mend its mistake?",
        "B → F should: its detour adds 0.7, and that of A → E adds 1.1. Annealing finds this optimum, 2.2. "
        "The quench ends at 2.6, where no request can gain by moving alone: A → E would pay the penalty, "
        "and B → F is already on its cheapest route. That is a **local minimum**. The figure updates all "
        "nodes at once, as the app does by default. One by one, as in the paper, both runs end the same.",
        two_runs.quenching,
        {"Open it annealed": examples.ANNEALED, "Open it quenched": examples.QUENCHED},
        {"arc cost": "cost", "load on the narrow arc": "capacity curve"},
        "section 3.2, equations (5), (8) and (9)",
    ),
    Chapter(
        "loops",
        "Loops",
        "Do not send it to someone who sends it back",
        "Alone, a request never ends in a loop, since loops do not pay. But when another request blocks its "
        "way, two nodes can each take the other for the way out. The propagator warns them. Let $Y$ be "
        "the chance that a signal sent from $i$ to $j$ comes back:",
        r"\underline{Y} = \frac{P_{ji}}{P_{ii}}, \qquad \underline{E^{\text{loop}}_{ij}} = \frac{Y}{1 - Y}",
        "This **loop penalty** joins the energy with the small weight $\\gamma = 0.1$. At $Y = 0.5$ it adds "
        "only 0.1, but it grows without bound as the loop becomes certain.",
        "Cool the network and watch G's three choices part.",
        "When it is cold, which of G's neighbours does the penalty bar?",
        "B and C. Their own neurons point to G, so a signal would come straight back: $Y = 1$. From H it "
        "goes on to Z and never returns, so $Y = 0$, and the best route pays no penalty at all.",
        paths.loops,
        {OPEN: examples.TWO_REQUESTS},
        {"chance of return": "bars rings", "penalty": "working"},
        "section 3.2, equation (10)",
    ),
    Chapter(
        "escape",
        "Escape",
        "A way out for a node that has none",
        "A neuron's probabilities must add up to 1, even if every choice is hopeless. Here the arc B → D is "
        "one-way, so D and E could only pass the signal to each other for ever. Each neuron therefore has "
        "one more component, the **escape**: an imagined arc straight to the receiver, at a huge cost.",
        r"D_i \leftarrow \sum_j \underline{v_{ij}}\, \underline{E_{ij}}"
        r" + \underline{v^{\text{escape}}_i}\, E^{\text{escape}}",
        "The paper does not give the cost. Here it is about 3,000, far more than any real route with its "
        "penalties. A trapped node takes the escape, and its estimate $D$ passes that cost on as a warning. "
        "A route that ends up using the escape is not legal.",
        "Cool the network, and watch who keeps the escape.",
        "B → D is the cheapest arc, and B knows nothing of E. Why does B stay clear of it?",
        "D and E end wholly in the escape, so D reports a distance of about 3,000. That is all B needs to "
        "hear. No real route is that dear, so in the end no other node uses the escape.",
        paths.escape,
        {OPEN: examples.DEAD_END},
        {"real choices": "shares", "energies": "working", "escape": "notes"},
        "section 3.2",
    ),
)
