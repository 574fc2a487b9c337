"""How long the film waits after a cut, for player.md: python docs/measure_interventions.py"""

import os
import statistics

from live_app import live_app

from pottsroute import samples

# Cuts the busiest link at this share of the film, and returns the milliseconds until the next act is drawn.
CUT = """async (player, share) => {
    const { shell } = player;
    const drawn = () => new Promise(requestAnimationFrame);
    const { film, movie } = shell.session;
    const loads = movie.totals.at(-1);
    shell.session.seek(Math.round(share * film.last));
    shell.session.set({ arc: loads.indexOf(Math.max(...loads)) });
    await drawn();
    const start = performance.now();
    player.querySelector(".arc-panel .primary").click();
    while (shell.session.film === film) await drawn();
    await drawn();
    return performance.now() - start;
}"""
IDLE = '[data-testid="stApp"][data-test-script-state="notRunning"]'
MOMENTS = {"hot, at a tenth": 0.1, "half way": 0.5, "at the end": 1.0}


def main() -> None:
    waits: dict[str, list[float]] = {moment: [] for moment in MOMENTS}
    with live_app() as app:
        for name in samples.names():
            page = app.open(f"v=1&sample={name}")
            for moment, share in MOMENTS.items():
                page.locator(".player .transport .round").wait_for()
                page.locator(IDLE).wait_for()
                waits[moment].append(page.locator(".player").evaluate(CUT, share) / 1000)
                page.get_by_role("button", name="Undo: Cut").click()
                page.locator(".mark.change").wait_for(state="detached")
            page.close()
    for moment, seconds in waits.items():
        print(f"{moment}: median {statistics.median(seconds):.2f} s, longest {max(seconds):.2f} s")
    print(f"load {os.getloadavg()[0]:.1f}")


if __name__ == "__main__":
    main()
