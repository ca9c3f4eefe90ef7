const assert = require("node:assert/strict");

/** A classic DP that outlasts any test, and whose best value rises all the while. */
function longSearch(name) {
  const tasks = Array.from({ length: 20_000 }, (_, i) => {
    const workload = 1 + ((i * 7919) % 120);
    return { id: `t${i}`, workload, parallelism: 1, deadline: 1_000_000, value: workload + 10 };
  });
  const maximizeValue = { machines: 1, algorithm: "ALGORITHM_CLASSIC_DP" };
  return { name, tasks, maximizeValue, timeLimit: { seconds: 600 } };
}

/** One task that is accepted and one that is not. */
function pair(name, accepted = "in", rejected = "out") {
  const tasks = [
    { id: accepted, workload: 8, parallelism: 2, deadline: 4, value: 5 },
    { id: rejected, workload: 2, parallelism: 1, deadline: 3, value: 1 },
  ];
  return { name, tasks, maximizeValue: { machines: 2 }, explain: true };
}

/** Checks a value result against the rules, with nothing of the server's. */
function assertValid(request, result) {
  const tasks = new Map(request.tasks.map((task) => [task.id, task]));
  const changes = [];
  let value = 0;
  for (const { taskId, segments } of result.allocations) {
    const task = tasks.get(taskId);
    let work = 0;
    let free = 0;
    for (const { start = 0, end, machines } of segments) {
      assert.ok(start >= free && end <= task.deadline && machines <= task.parallelism, taskId);
      work += (end - start) * machines;
      free = end;
      changes.push([start, machines], [end, -machines]);
    }
    assert.equal(work, task.workload);
    value += task.value;
  }
  let load = 0;
  for (const [, change] of changes.sort((a, b) => a[0] - b[0] || a[1] - b[1])) {
    load += change;
    assert.ok(load <= request.maximizeValue.machines);
  }
  assert.equal(result.allocations.length + result.rejections.length, request.tasks.length);
  assert.equal(result.objective, value);
  assert.ok(value > 0 && value <= result.bound);
}

module.exports = { longSearch, pair, assertValid };
