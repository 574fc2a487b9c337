"""A worker process's program: a task on each line of standard input, its outcome on standard output."""

import json
import os
import queue
import signal
import sys
import threading

from pottsroute.experiments.task import Task, measure
from pottsroute.experiments.timing import warm_up
from pottsroute.model import InputError


def main() -> None:
    # An interrupt at the terminal is the parent's to handle.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    replies = os.fdopen(os.dup(1), "w")
    # HiGHS now and then prints a debugging line. Errors reach the parent as replies.
    for descriptor in (1, 2):
        os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
    # On Windows, loading an extension while another thread waits on standard input can hang for ever.
    warm_up()
    lines: queue.SimpleQueue[str] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(lines,), daemon=True).start()
    while True:
        try:
            reply: dict[str, object] = {"outcome": measure(Task.from_json(json.loads(lines.get()))).to_json()}
        except InputError as error:
            reply = {"error": str(error)}
        except Exception as error:
            reply = {"error": f"The worker failed with {error!r}."}
        print(json.dumps(reply), file=replies, flush=True)


def _listen(lines: queue.SimpleQueue[str]) -> None:
    for line in sys.stdin:
        lines.put(line)
    # The parent is gone, so nobody waits for the task in hand.
    os._exit(0)


if __name__ == "__main__":
    main()
