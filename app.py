"""The annealing page."""

from pottsroute.ui import frame, player, state

frame.page("Anneal", heading=False)
player.show(state.problem(), key="player", height="window")
