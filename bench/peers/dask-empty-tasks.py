"""Times empty tasks on Dask distributed: for each count on stdin, prints the seconds they took."""
import gc
import logging
import sys
import time

import dask
from distributed import Client, LocalCluster


def empty(index):
    return index


def seconds_for(client, count, label):
    # One graph is Dask's quickest way in: it makes no future for a task until it is asked to.
    graph = {(label, index): (empty, index) for index in range(count)}
    start = time.perf_counter()
    outputs = client.get(graph, list(graph))
    seconds = time.perf_counter() - start
    assert list(outputs) == list(range(count))
    return seconds


if __name__ == "__main__":
    # Its best settings for tiny tasks: no profiler, no stealing, no queuing, and no encryption.
    dask.config.set(
        {
            "distributed.worker.profile.enabled": False,
            "distributed.scheduler.work-stealing": False,
            "distributed.scheduler.worker-saturation": "inf",
        }
    )
    gc.set_threshold(100_000)
    with LocalCluster(
        n_workers=int(sys.argv[1]),
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
        silence_logs=logging.ERROR,
    ) as cluster, Client(cluster) as client:
        for turn, line in enumerate(sys.stdin):
            print(seconds_for(client, int(line), f"empty{turn}"), flush=True)
