"""Replays a task file against a live server, beside a queue that admits everything.

The `submitted` column is the slot in which a task arrives, and its deadline counts from then.
"""

from __future__ import annotations

import argparse
import csv
import math
import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby
from pathlib import Path

import malleable


@dataclass
class Job:
    id: str
    workload: int
    parallelism: int
    submitted: int
    due: int
    value: float
    done: int = 0
    finished: float = math.inf

    @property
    def left(self) -> int:
        return self.workload - self.done


class Cluster:
    """Runs what it is told to, and keeps the books. It takes no plan on trust."""

    def __init__(self, machines: int, jobs: list[Job]) -> None:
        self.machines = machines
        self.now = min(job.submitted for job in jobs)
        self.admitted: list[Job] = []
        self.active: dict[str, Job] = {}
        self._last_deadline = max(job.due for job in jobs)
        self._capacity = machines * max(1, self._last_deadline - self.now)
        self._busy = 0

    def admit(self, job: Job) -> None:
        self.active[job.id] = copy = replace(job)
        self.admitted.append(copy)

    def run(self, shares: dict[str, int], until: int) -> None:
        """Gives each job its share of the machines from now until `until`."""
        if sum(shares.values()) > self.machines:
            raise RuntimeError(f"the cluster is overbooked at {self.now}")
        for id_, machines in shares.items():
            job = self.active[id_]
            job.done += machines * (until - self.now)
            if machines > job.parallelism or job.left < 0:
                raise RuntimeError(f"{id_} got more than it can use at {self.now}")
            self._busy += machines * max(0, min(until, self._last_deadline) - self.now)
            if job.left == 0:
                job.finished = until
                del self.active[id_]
        self.now = until

    def report(self) -> dict[str, str]:
        on_time = [job for job in self.admitted if job.finished <= job.due]
        return {
            "admitted": str(len(self.admitted)),
            "on time": str(len(on_time)),
            "admitted but late": str(len(self.admitted) - len(on_time)),
            "value on time": f"{sum(job.value for job in on_time):.0f}",
            "utilisation": f"{100 * self._busy / self._capacity:.1f}%",
            "  by on-time tasks": f"{100 * sum(j.workload for j in on_time) / self._capacity:.1f}%",
        }


def arrivals(jobs: list[Job]) -> Iterator[tuple[list[Job], int]]:
    """Yields the jobs that arrive together, with the time of the next arrival."""
    ordered = sorted(jobs, key=lambda job: job.submitted)
    batches = [list(batch) for _, batch in groupby(ordered, key=lambda job: job.submitted)]
    return zip(batches, [*(batch[0].submitted for batch in batches[1:]), sys.maxsize], strict=True)


def replay_with_solver(
    client: malleable.Client, jobs: list[Job], machines: int
) -> tuple[Cluster, list[float]]:
    """Returns the cluster after the last job, and the seconds that each call took."""
    cluster, latencies = Cluster(machines, jobs), []
    for newcomers, next_arrival in arrivals(jobs):
        start = cluster.now
        tasks = [
            malleable.Task(
                job.id,
                job.left,
                job.parallelism,
                job.due - start,
                value=job.value,
                required=job.id in cluster.active,
            )
            for job in (*cluster.active.values(), *newcomers)
        ]
        sent = time.perf_counter()
        plan = client.maximize_value(tasks, machines, time_limit=1, timeout=60)
        latencies.append(time.perf_counter() - sent)
        if plan.status is malleable.Status.INFEASIBLE:
            raise RuntimeError(f"promises cannot be kept at {start}: {plan.overload}")

        for job in newcomers:
            if plan.finish_time(job.id) is not None:
                cluster.admit(job)
        while cluster.now < next_arrival:
            elapsed = cluster.now - start
            change = plan.next_change(elapsed)
            until = next_arrival if change is None else min(next_arrival, start + change)
            cluster.run(plan.machines_at(elapsed), until)
    return cluster, latencies


def replay_with_queue(jobs: list[Job], machines: int) -> Cluster:
    """Earliest deadline first: each job takes all that it can use, and late ones run on."""
    cluster = Cluster(machines, jobs)
    for newcomers, next_arrival in arrivals(jobs):
        for job in newcomers:
            cluster.admit(job)
        while cluster.now < next_arrival:
            shares, free, until = {}, machines, next_arrival
            for job in sorted(cluster.active.values(), key=lambda job: (job.due, job.id)):
                if share := min(free, job.parallelism, job.left):
                    shares[job.id] = share
                    free -= share
                    until = min(until, cluster.now + job.left // share)
            cluster.run(shares, until)
    return cluster


def read_jobs(file: Path) -> list[Job]:
    jobs: dict[str, Job] = {}
    with file.open(newline="", encoding="utf-8-sig") as lines:
        rows = csv.DictReader(lines, restval="")
        for row in rows:
            try:
                names = ("workload", "parallelism", "submitted", "deadline")
                workload, parallelism, submitted, deadline = (int(row[name]) for name in names)
                value = float(row.get("value") or 1)
                if row["id"] in jobs or not row["id"]:
                    raise ValueError(f"the id {row['id']!r} is empty or used twice")
            except KeyError as column:
                raise ValueError(f"{file} has no {column} column") from None
            except ValueError as error:
                raise ValueError(f"{file}, line {rows.line_num}: {error}") from None
            due = submitted + deadline
            jobs[row["id"]] = Job(row["id"], workload, parallelism, submitted, due, value)
    if not jobs:
        raise ValueError(f"{file} has no tasks")
    return list(jobs.values())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    example = Path(__file__).with_name("arrivals.csv")
    parser.add_argument("file", nargs="?", type=Path, default=example)
    parser.add_argument("--machines", type=int, default=32)
    parser.add_argument("--server", default="localhost:50051")
    args = parser.parse_args()
    try:
        jobs = read_jobs(args.file)
        with malleable.Client(args.server) as client:
            planned, latencies = replay_with_solver(client, jobs, args.machines)
    except (OSError, ValueError, malleable.MalleableError) as error:
        sys.exit(f"orchestrator: {error}")
    queued = replay_with_queue(jobs, args.machines).report()

    print(f"{len(jobs)} tasks on {args.machines} machines")
    print(f"{'':20}{'malleable':>12}{'EDF queue':>12}")
    for label, figure in planned.report().items():
        print(f"{label:20}{figure:>12}{queued[label]:>12}")
    latencies.sort()
    median, p99 = (1000 * latencies[len(latencies) * percent // 100] for percent in (50, 99))
    print(
        f"latency of {len(latencies)} calls: median {median:.1f} ms, 99th percentile {p99:.1f} ms"
    )


if __name__ == "__main__":
    main()
