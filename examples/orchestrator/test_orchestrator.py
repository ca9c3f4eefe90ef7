import random

import pytest

import malleable
from orchestrator import Job, replay_with_queue, replay_with_solver


def random_jobs(seed):
    draw = random.Random(seed).randint
    starts = [draw(3, 40) for _ in range(25)]
    return [
        Job(str(i), draw(1, 30), draw(1, 6), at, at + draw(0, 15), draw(1, 9))
        for i, at in enumerate(starts)
    ]


@pytest.mark.parametrize("seed", range(20))
def test_the_queue_agrees_with_one_that_steps_slot_by_slot(seed):
    jobs, finished = random_jobs(seed), {}
    left = {job.id: job.workload for job in jobs}
    for slot in range(1000):
        free = 5
        for job in sorted(jobs, key=lambda job: (job.due, job.id)):
            if job.submitted <= slot and (share := min(free, job.parallelism, left[job.id])):
                free -= share
                left[job.id] -= share
                finished[job.id] = slot + 1
    assert {job.id: job.finished for job in replay_with_queue(jobs, 5).admitted} == finished


def test_no_admitted_task_is_late():
    with malleable.local_server() as address, malleable.Client(address) as client:
        for seed in range(20):
            cluster, _ = replay_with_solver(client, random_jobs(seed), 5)
            assert cluster.admitted
            assert all(job.finished <= job.due for job in cluster.admitted)
