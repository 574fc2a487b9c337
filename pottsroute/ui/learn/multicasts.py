"""The chapters on requests with several receivers."""

from pottsroute.ui.learn.chapter import OPEN, Chapter
from pottsroute.viz.learn import examples, trees, two_runs

CHAPTERS = (
    Chapter(
        "multicast",
        "Multicast",
        "One signal, many receivers: turn the arrows round",
        "A **multicast** sends one signal along a tree, and pays for each arc once. A node may pass the "
        "signal on to several neighbours, which one neuron cannot express. But it gets the signal from "
        "exactly one. So the neurons work in the **transposed network**, with every arc reversed, and "
        "point toward the sender. A node need not get all the way there, only to the rest of the tree:",
        r"E_{ij} = \underline{d_{ij}} + \operatorname*{soft\,min}_{a} \underline{D^{ja}}"
        r" + \gamma E^{\text{loop}}_{ij}",
        "$D^{ja}$ is the distance from $j$ to the path of $a$, which is a receiver or the sender. Paths "
        "that run through $i$ itself do not count. The soft minimum is an average that favours the "
        "smallest, as the next chapter shows.",
        "Cool the network and compare the arrows on the two sides.",
        "The link from S to A costs 0.8. Why does A take the way over H, which costs 0.9?",
        "The arc S → H is paid for anyway, to serve B, so joining at H adds only 0.2. The same goes for C. "
        "The tree costs 1.3, where the three shortest paths together cost 2.5.",
        trees.multicast,
        {OPEN: examples.MULTICAST},
        {"arc cost": "cost", "way to the tree": "neurons"},
        "section 4.1, equations (15) to (17)",
    ),
    Chapter(
        "joining",
        "Joining",
        "Which path to join is a soft choice too",
        "By way of a neighbour $j$, a node could join the path of any other receiver, or go all the way to "
        "the sender. The paths are still undecided, so it does not simply take the nearest. It weighs them "
        "as a neuron weighs neighbours, at a temperature $\\kappa$ times as high:",
        r"\operatorname*{soft\,min}_{a} D^{ja} = \sum_a \underline{u_a}\, \underline{D^{ja}}, \qquad"
        r" u_a \propto e^{-D^{ja} / (F_{ai}\, \kappa T)}",
        "The weights $u_a$ add up to 1. $F_{ai}$ is the chance that the path of $a$ avoids $i$, so a node "
        "never joins a path that runs through itself. The paper takes $\\kappa = 10$: the neurons decide "
        "first, and the choice of path hardens after them.",
        "Raise κ, and watch the weight spread to the distant sender.",
        "With a huge κ, what would A think that joining by way of H costs?",
        "The soft minimum becomes a plain average. H lies on the paths of B and C, and is 0.7 from the "
        "sender, so the average is 0.23, and A reckons 0.43 for what really adds 0.2. That still beats its "
        "own link to S, at 0.8, but in a closer call it would miss a shared arc.",
        trees.joining,
        {OPEN: examples.MULTICAST},
        {"weights": "bars", "distances to the paths": "working"},
        "section 4.1, equation (16), and appendix A",
    ),
    Chapter(
        "multiple-multicast",
        "Many trees",
        "Several trees compete like several paths",
        "A **multiple multicast** puts the two ideas together. Each request grows its own tree, and pays the "
        "load penalty where the others fill an arc. Only the load is new. A tree uses an arc if the path of "
        "at least one of its receivers $a$ does, which is a **fuzzy OR**:",
        r"\underline{L_{ij}} = 1 - \prod_a \Bigl(1 - \frac{P_{ai}}{P_{ii}}\, v_{ij}\Bigr)"
        r" \qquad \sum_{\text{trees}} L_{ij} \le \underline{C_{ij}}",
        "Two paths that each take an arc with probability ½ make a load of ¾, and two that are sure to take "
        "it make 1. The trees' loads must fit the capacity $C$. This variant is the paper's PMM. One step is "
        "added here by default: the distances also carry the load penalty, so that nodes see a full arc "
        "from afar.",
        "Cool the network, and see which tree keeps X → Y.",
        "Two receivers end up behind X → Y, which holds one signal. Why is that legal?",
        "They belong to one tree. The signal crosses once and is copied at Y, so the load is 1. The other "
        "tree gives way, rightly: going round adds 0.3 for T, and would add 0.5 for S. The total, 1.9, is "
        "the optimum.",
        two_runs.two_trees,
        {OPEN: examples.TWO_TREES},
        {"a tree's load": "shares curve", "capacity": "capacity"},
        "section 5.1, equations (18) to (21)",
    ),
)
