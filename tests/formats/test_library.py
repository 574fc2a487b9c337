import pytest

import pottsroute as pr
from pottsroute.formats import backbones, load_backbone


def test_every_backbone_loads_with_its_credit():
    entries = backbones()
    assert {entry.collection for entry in entries} == {"Topology Zoo", "SNDlib"}
    for entry in entries:
        problem = load_backbone(entry.key)
        assert (problem.network.node_count, problem.network.link_count) == (entry.nodes, entry.links)
        assert entry.collection in problem.description
        assert problem.network.geographic or entry.collection == "SNDlib"


def test_the_library_is_searched_and_takes_options():
    assert backbones("ABILENE zoo")[0].key == "topozoo/Abilene"
    assert backbones("no such place") == []
    polska = load_backbone("sndlib/polska", capacity=2, demands=3)
    assert (set(polska.network.capacities), len(polska.requests)) == ({2}, 3)
    with pytest.raises(pr.InputError, match="Did you mean 'sndlib/polska'"):
        load_backbone("sndlib/polsk")


def test_a_drawing_is_not_measured_on_the_globe():
    network = load_backbone("sndlib/sun").network
    assert not network.geographic
    assert network.costs.max() < 1000
