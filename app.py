"""The annealing page: choose a network, requests and a method, and watch the neurons decide."""

from pottsroute.ui import frame
from pottsroute.ui.anneal.method import choose_method
from pottsroute.ui.anneal.outcome import show_result
from pottsroute.ui.anneal.stage import solve_and_play
from pottsroute.ui.requests import choose_requests
from pottsroute.ui.sources import choose_network


def choices() -> None:
    choose_network()
    choose_requests()
    choose_method()


with frame.picture_page("Anneal", choices):
    if result := solve_and_play():
        show_result(result)
