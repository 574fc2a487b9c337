"""Join the subnetworks' recordings: they anneal side by side, then take their other steps in turn."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pottsroute.decomposition import Division
from pottsroute.model import Frame, Recording, Run
from pottsroute.model.recording import MAX_FRAMES
from pottsroute.solve.join import Piece
from pottsroute.solve.join_frames import FrameJoiner

# Temperatures this close count as one moment: schedules from different starts never meet exactly.
_SAME_MOMENT = 0.97


class _Moment(NamedTuple):
    """One joined frame: what every piece shows, and the piece whose phase and caption it takes."""

    shown: tuple[Frame | None, ...]
    leader: int


def join_recordings(division: Division, pieces: Sequence[Piece], run: Run) -> Recording:
    pieces = sorted(pieces, key=lambda piece: piece.part.subnetwork)
    recordings = [piece.attempt.recording or Recording(()) for piece in pieces]
    transposed = next((recording.transposed for recording in recordings if recording.frames), run.multicast)
    joiner = FrameJoiner(division, [piece.part for piece in pieces])

    def joined(moment: _Moment) -> Frame:
        leading = moment.shown[moment.leader]
        assert leading is not None
        piece = pieces[moment.leader]
        caption = leading.caption
        if caption and leading.phase != "anneal" and len(pieces) > 1:
            caption = f"Subnetwork {piece.part.subnetwork + 1}: {caption}"
        request = None if leading.request is None else int(piece.part.requests[leading.request])
        return replace(joiner.join(moment.shown, leading), caption=caption, request=request)

    sweeps = list(_side_by_side([[f for f in r.frames if f.phase == "anneal"] for r in recordings]))
    steps = list(_in_turn(pieces, recordings, sweeps[-1].shown if sweeps else (None,) * len(pieces)))
    # Both stages are thinned by the same factor. Their frames differ in size, so each is measured.
    stages = [stage for stage in (sweeps, steps) if stage]
    wanted = sum(joined(stage[-1]).nbytes * len(stage) for stage in stages)
    kept = min(1, run.record_bytes / max(wanted, 1), MAX_FRAMES / max(len(sweeps) + len(steps), 1))
    frames = (joined(moment) for stage in stages for moment in _thinned(stage, int(len(stage) * kept)))
    return Recording(tuple(frames), transposed, division.idle_arcs)


def _side_by_side(tracks: Sequence[Sequence[Frame]]) -> Iterator[_Moment]:
    """The hottest pieces move on. One that starts cooler waits, and one that has finished holds its state."""
    shown = [track[0] if track else None for track in tracks]
    upcoming = {number: 0 for number, track in enumerate(tracks) if track}
    while upcoming:
        temperatures = {number: tracks[number][at].temperature for number, at in upcoming.items()}
        least = _SAME_MOMENT * max(temperatures.values())
        moving = [number for number, temperature in temperatures.items() if not temperature < least]
        for number in moving:
            shown[number] = tracks[number][upcoming[number]]
            upcoming[number] += 1
            if upcoming[number] == len(tracks[number]):
                del upcoming[number]
        yield _Moment(tuple(shown), max(moving, key=temperatures.__getitem__))


def _in_turn(
    pieces: Sequence[Piece], recordings: Sequence[Recording], start: Sequence[Frame | None]
) -> Iterator[_Moment]:
    tracks = [[f for f in r.frames if f.phase in ("polish", "step")] for r in recordings]
    remaining = sum(map(len, tracks))
    # A moment lists every piece, so with very many pieces even the moments must be rationed.
    stride = remaining // (4 * MAX_FRAMES) + 1
    shown = list(start)
    for number, (piece, track) in enumerate(zip(pieces, tracks, strict=True)):
        for frame in track:
            shown[number] = frame
            remaining -= 1
            if remaining % stride == 0:
                yield _Moment(tuple(shown), number)
        # A method's last step need not be its best, so a finished piece shows what it returned.
        part = piece.part.problem
        shown[number] = Frame.of_routes(part.network, piece.attempt.routes, "final", "", part.volumes)


def _thinned(moments: Sequence[_Moment], count: int) -> list[_Moment]:
    """Evenly spaced moments. The last is always among them."""
    positions = np.linspace(len(moments) - 1, 0, max(count, 1)).round().astype(int)
    return [moments[position] for position in positions[::-1]]
