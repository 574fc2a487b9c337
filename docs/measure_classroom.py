"""The figures in classroom.md. It starts its own server on loopback, and speaks to no other.

python docs/measure_classroom.py [class] [large] [first-frame] [--checkout FOLDER]

class        thirty visitors at once, with one link and with their own
large        three large solves at once, and a small one beside them
first-frame  one visitor in Chromium, until the picture moves
"""

import argparse
import asyncio
import os
import statistics
import time
from collections.abc import Awaitable, Iterable
from contextlib import AsyncExitStack
from pathlib import Path

import psutil
from live_app import ROOT, Server, chromium, running_server
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

VISITORS = 30
PATIENCE_SECONDS = 300
LARGE_SECONDS = 15
MOVING = """() => [...document.querySelectorAll("[data-testid^=stBidiComponent]")]
    .some((host) => host.shadowRoot?.querySelector(".player")?.shell.session?.state.position > 0)"""


class Visitor:
    """Speaks Streamlit's protocol as a browser does, but draws nothing."""

    def __init__(self, socket: ClientConnection, query: str) -> None:
        self.socket, self.query = socket, query
        self.seed_widget = ""
        self.cached: set[str] = set()

    async def ask(self, seed: int | None = None) -> None:
        message = BackMsg()
        message.rerun_script.query_string = self.query
        message.rerun_script.cached_message_hashes.extend(self.cached)
        if seed is not None:
            message.rerun_script.widget_states.widgets.add(id=self.seed_widget, double_value=seed)
        await self.socket.send(message.SerializeToString())

    async def wait(self, seed: int | None = None) -> float:
        """The seconds from opening the link, or from setting the seed, until the page has its result."""
        started, solved, seed_shown = time.perf_counter(), False, None
        await self.ask(seed)
        async for data in self.socket:
            message = ForwardMsg.FromString(data if isinstance(data, bytes) else b"")
            element = message.delta.new_element
            if message.metadata.cacheable:
                self.cached.add(message.hash)
            if element.number_input.label == "Seed":
                self.seed_widget, seed_shown = element.number_input.id, element.number_input.value
            solved |= "· cost " in element.markdown.body or "no legal routing" in element.markdown.body
            if (
                message.HasField("script_finished")
                and message.script_finished == message.FINISHED_SUCCESSFULLY
            ):
                break
        if not solved or (seed is not None and seed_shown != seed):
            raise SystemExit(f"The page of {self.query} ended without its result.")
        return time.perf_counter() - started


async def arrive(stack: AsyncExitStack, server: Server, queries: Iterable[str]) -> list[Visitor]:
    address = f"{server.address.replace('http', 'ws')}/_stcore/stream"
    options = {"max_size": None, "proxy": None, "ping_interval": None, "max_queue": None}
    return [
        Visitor(await stack.enter_async_context(connect(address, **options)), f"v=1&{query}")
        for query in queries
    ]


def cpu_seconds(server: psutil.Process) -> float:
    return sum(sum(process.cpu_times()[:2]) for process in (server, *server.children()))


def memory(server: psutil.Process) -> int:
    return sum(process.memory_info().rss for process in (server, *server.children()))


async def report(title: str, server: Server, waits: Iterable[Awaitable[float]]) -> None:
    process = psutil.Process(server.process_id)
    before = cpu_seconds(process)
    seconds = await asyncio.wait_for(asyncio.gather(*waits), PATIENCE_SECONDS)
    print(
        f"{title:42} median {statistics.median(seconds):5.2f} s, slowest {max(seconds):5.2f} s, "
        f"server CPU {cpu_seconds(process) - before:5.2f} s, {memory(process) >> 20} MB, "
        f"load {os.getloadavg()[0]:.1f}",
        flush=True,
    )


async def a_class(server: Server) -> None:
    for title, networks in (
        ("1 visitor", [100]),
        (f"{VISITORS} visitors, one link", [101] * VISITORS),
        (f"{VISITORS} visitors, their own", range(VISITORS)),
    ):
        async with AsyncExitStack() as stack:
            visitors = await arrive(stack, server, (f"random=20,30,5,1,{seed}" for seed in networks))
            await report(f"{title}: open", server, (visitor.wait() for visitor in visitors))
            await report(f"{title}: change the seed", server, (visitor.wait(1) for visitor in visitors))


async def large(server: Server) -> None:
    process, peak = psutil.Process(server.process_id), 0
    async with AsyncExitStack() as stack:
        for visitor in await arrive(stack, server, (f"random=1000,4000,100,1,0&seed={n}" for n in range(3))):
            await visitor.ask()
        for _ in range(5 * LARGE_SECONDS):
            await asyncio.sleep(0.2)
            peak = max(peak, memory(process))
        print(f"3 large solves: at most {peak >> 20} MB in their first {LARGE_SECONDS} s")
        for visitor in await arrive(stack, server, (f"random=20,30,5,1,{seed}" for seed in (200, 201, 202))):
            await report("1 visitor beside them: open", server, [visitor.wait()])


async def warm(server: Server) -> None:
    async with AsyncExitStack() as stack:
        (visitor,) = await arrive(stack, server, ["seed=0"])
        await asyncio.wait_for(visitor.wait(), PATIENCE_SECONDS)


def first_frame(server: Server) -> None:
    seconds = []
    with chromium() as browser:
        # The first visit warms the browser's process. Each has an empty cache.
        for _ in range(6):
            page = browser.new_page(viewport={"width": 1366, "height": 768})
            # A new window keeps a core busy with Chromium's own toolbar for a second.
            page.wait_for_timeout(1500)
            page.goto(server.address, wait_until="commit")
            page.wait_for_function(MOVING, polling=20, timeout=1000 * PATIENCE_SECONDS)
            seconds.append(page.evaluate("performance.now()") / 1000)
            page.close()
    print(f"First moving frame: median {statistics.median(seconds[1:]):.2f} s, load {os.getloadavg()[0]:.1f}")


if __name__ == "__main__":
    trials = {
        "class": lambda server: asyncio.run(a_class(server)),
        "large": lambda server: asyncio.run(large(server)),
        "first-frame": first_frame,
    }
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("trials", nargs="*", default=list(trials))
    parser.add_argument("--checkout", type=Path, default=ROOT, help="the app to measure, for a comparison")
    arguments = parser.parse_args()
    if unknown := set(arguments.trials) - set(trials):
        parser.error(f"There is no trial {unknown.pop()}.")
    for name in arguments.trials:
        with running_server(arguments.checkout) as running:
            asyncio.run(warm(running))
            trials[name](running)
