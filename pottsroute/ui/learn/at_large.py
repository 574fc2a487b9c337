"""The chapters on the method as a whole: its parts, its failures, and nodes that act by themselves."""

from pottsroute.ui.learn.chapter import OPEN, Chapter
from pottsroute.viz.learn import examples, local, two_runs

CHAPTERS = (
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
        {OPEN: examples.ISLANDS},
        {},
        "section 2.4, equation (1)",
    ),
    Chapter(
        "prices",
        "Prices",
        "Where the method fails, and what prices add",
        "Annealing is a heuristic. Here B → F has a longer way to **X → Y**, so while it is hot, less of "
        "its signal finds the arc. A → E gets a head start, and the load penalty turns that into "
        "ownership before the costs can matter. The result is legal, but not the cheapest. **Potts plus**, "
        "which goes beyond the paper, puts a **price** $p_{ij}$ on each arc and adds it to the cost:",
        r"\underline{p_{ij}} \leftarrow"
        r" \max\bigl(0,\; p_{ij} + \eta\,(\underline{L_{ij}} - \underline{C_{ij}})\bigr)",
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
        {"price": "price", "load": "curve", "capacity": "capacity"},
        "",
    ),
    Chapter(
        "no-one-in-charge",
        "No one in charge",
        "The nodes need not take turns",
        "The paper's main claim is that a node needs only its neighbours, so that each router could run its "
        "own neurons. Here the nodes wake in random order, and half of them sleep through each sweep. A "
        "node that wakes uses whatever its neighbours last said, however old.",
        r"\underline{P_{ai}} \leftarrow \delta_{ai} + \sum_k P_{ak}\, v_{ki}"
        r" \qquad \text{when } i \text{ is } \underline{\text{awake}}",
        "One number needs care. A load uses $P_{ai}$, from the row of the distant sender $a$, and the paper "
        "does not say how it gets to $i$. In this schedule it travels forward, from the neighbours $k$ that "
        "point to $i$. What the nodes still share is the clock: the temperature, the scale of the costs, and "
        "when to stop.",
        "Play the run. Does the right request still get X → Y?",
        "Why does it matter so little who is asleep?",
        "The temperature falls by only 5% a sweep, so what a node heard a few sweeps ago is still nearly "
        "true. With half of the nodes asleep the run ends at 2.2, the same optimum as in chapter 6. Sleep "
        "does slow the news, and that counts when the network changes.",
        local.sleeping,
        {OPEN: examples.HALF_ASLEEP},
        {"what the loads need": "shares", "awake": "cells"},
        "sections 3.2 and 6, which claim locality. The random schedule is this project's",
    ),
    Chapter(
        "healing",
        "Healing",
        "Cut a link, and the neurons mend the route",
        "The annealing is over, and the link **D – Z** is cut. Nobody starts again, and nobody is told but "
        "the two ends. The frozen neurons just keep sweeping, with the rule of chapter 1 and the penalties:",
        r"\underline{D_i} \leftarrow \min_j \bigl(\underline{d_{ij}} + D_j + \text{penalties}\bigr)",
        "D turns at once to I, since C would send the signal back. Its estimate jumps, and the bad news "
        "travels back one arc a sweep, so A hears it in sweep 3. It is all over in less than a tenth of the "
        "sweeps of a fresh annealing, and the request H → F never moves. On the Anneal page you can cut any "
        "link, at any moment of a run.",
        "Step through the sweeps, and watch the jump cross the table from D to A.",
        "Why does the healed route leave the old one at B, and not at D, where the cut is?",
        "Each node that hears the news weighs all its choices again. From B, the way over G now costs 1.5, "
        "and the way over D costs 2.0. The result, 2.3, is the optimum of the cut network. That is not "
        "certain: healing is a quench, and among many requests it tends to end a little dearer than a "
        "fresh annealing.",
        local.healing,
        {OPEN: examples.LADDER},
        {"estimates": "cells", "arc cost": "cost"},
    ),
)
