import math

import pytest

import pottsroute as pr
from pottsroute import samples
from pottsroute.solve.interventions import MAX_INTERVENTIONS, Intervention, from_text, to_text

BRIDGES = samples.load("three-bridges")
CUT = (("F", "I", 2, 0), ("I", "F", 2, 0))


@pytest.fixture(scope="module")
def result():
    return pr.solve(BRIDGES, record=True, decompose=False)


def test_text_keeps_every_value_exactly_and_is_safe_in_a_link():
    changes = (
        Intervention(0, CUT, temperature=0.1 + 0.2, hold=60),
        Intervention(None, (("F", "I", 1e16, math.inf), ("I", "F", 1 / 3, 2.5e-7))),
        Intervention(40, add=pr.Request("E", ["K", "N"], 2.5)),
        Intervention(7, drop=4),
        Intervention(drop=0, temperature=1e-5),
    )
    text = to_text(changes, BRIDGES.network)
    assert from_text(text, BRIDGES) == changes
    assert not set(text) & set("+&=% #")


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("soon~drop_0", "Intervention 1: 'soon' is not a number"),
        ("-1~drop_0", "The frame must be a whole number"),
        ("3~drop_3,3~drop_3", "Intervention 2: The request to drop must be a whole number from 0 to 2"),
        ("3~drop_0,3~drop_0,3~drop_0,3~drop_0", "Intervention 4: The only request cannot be dropped"),
        ("3~arc_0_13_1_1", "no arc A → N"),
        ("3~arc_5_99_1_1", "A node must be a whole number from 0 to 17"),
        ("3~arc_5_8_-1_1", "F → I has the cost -1"),
        ("3~arc_5_8_1_nan", "F → I has the capacity nan"),
        ("3~arc_5_8", "is none of arc, add, drop and heat"),
        ("3~add_1_2_2", "lists its sender as a receiver"),
        ("3~add_0_2_3", "volume"),
        ("3~heat_nan_0", "The temperature must be from"),
        ("3~heat_1_5000", "The sweeps to hold must be"),
        (",".join(["end"] * (MAX_INTERVENTIONS + 1)), "at most 30"),
    ],
)
def test_faulty_text_is_refused_with_its_place(text, fault):
    with pytest.raises(pr.InputError, match=fault):
        from_text(text, BRIDGES)


def test_a_change_touches_only_what_it_names():
    changed = Intervention(arcs=(("F", "I", 7, 0),), add=pr.Request("E", "K"), drop=1).apply(BRIDGES)
    assert set(changed.network.arcs()) - set(BRIDGES.network.arcs()) == {("F", "I", 7, 0)}
    assert changed.requests == (BRIDGES.requests[0], *BRIDGES.requests[2:], pr.Request("E", "K"))
    assert (changed.network.positions == BRIDGES.network.positions).all()


def test_a_frame_beyond_a_shorter_run_is_its_end(result):
    frames = [Intervention(frame).resume(result).frame for frame in (0, 30, 10_000, None)]
    assert frames == [0, 30, None, None]


def test_the_words_say_what_was_done(result):
    then = result.recording.frames[30].temperature
    cut = pr.solve(Intervention(arcs=CUT).apply(BRIDGES), "sequential")
    assert Intervention(arcs=(("F", "I", 2, 2), ("I", "F", 2, 2))).words(cut) == "Mended F – I"
    for change, words in [
        (Intervention(arcs=CUT, temperature=1.0), "Cut F – I"),
        (Intervention(arcs=(("F", "I", 5, math.inf),)), "Set F → I to cost 5, capacity unlimited"),
        (Intervention(drop=1), "Dropped B → M"),
        (Intervention(30, temperature=then), "Held at T"),
        (Intervention(30, temperature=then / 2), "Cooled to T"),
        (Intervention(None, temperature=then / 2), "Reheated to T"),
        (Intervention(30, temperature=1e-5), "Quenched"),
    ]:
        assert change.words(result).startswith(words)
