"""The annealing page."""

from pottsroute.ui import frame, jobs, player, state

frame.page("Anneal", heading=False)
player.show(jobs.solve(state.problem(), record=True, decompose=False, slot="a"), key="player", height="window")
