package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	malleable "malleable.example/malleable.git/client-go"
)

// replayWithSolver returns the cluster after the last job, and the time that each call took.
func replayWithSolver(ctx context.Context, client *malleable.Client, jobs []job, machines int64) (*cluster, []time.Duration, error) {
	c := newCluster(machines, jobs)
	var latencies []time.Duration
	for newcomers, nextArrival := range arrivals(jobs) {
		start := c.now
		var tasks []malleable.Task
		for _, j := range c.active {
			tasks = append(tasks, j.remainder(start, true))
		}
		for _, j := range newcomers {
			tasks = append(tasks, j.remainder(start, false))
		}
		sent := time.Now()
		call, cancel := context.WithTimeout(ctx, time.Minute)
		plan, err := client.MaximizeValue(call, tasks, machines, malleable.WithTimeLimit(time.Second))
		cancel()
		latencies = append(latencies, time.Since(sent))
		if err != nil {
			return nil, nil, err
		}
		if plan.Status == malleable.StatusInfeasible {
			return nil, nil, fmt.Errorf("promises cannot be kept at %d: %+v", start, plan.Overload)
		}

		for _, j := range newcomers {
			if _, accepted := plan.FinishTime(j.id); accepted {
				c.admit(j)
			}
		}
		for c.now < nextArrival {
			elapsed, until := c.now-start, nextArrival
			if change, ok := plan.NextChange(elapsed); ok {
				until = min(until, start+change)
			}
			c.run(plan.MachinesAt(elapsed), until)
		}
	}
	return c, latencies, nil
}

// remainder is what is left of the job's work and time.
func (j *job) remainder(now int64, promised bool) malleable.Task {
	return malleable.Task{
		ID: j.id, Workload: j.left, Parallelism: j.parallelism, Deadline: j.due - now, Value: new(j.value), Required: promised,
	}
}

// replayWithQueue is earliest deadline first: each job takes all that it can use, and late ones run on.
func replayWithQueue(jobs []job, machines int64) *cluster {
	c := newCluster(machines, jobs)
	for newcomers, nextArrival := range arrivals(jobs) {
		for _, j := range newcomers {
			c.admit(j)
		}
		slices.SortFunc(c.active, func(a, b *job) int { return cmp.Or(cmp.Compare(a.due, b.due), cmp.Compare(a.id, b.id)) })
		for c.now < nextArrival {
			shares, free, until := map[string]int64{}, machines, nextArrival
			for _, j := range c.active {
				if share := min(free, j.parallelism, j.left); share > 0 {
					shares[j.id] = share
					free -= share
					until = min(until, c.now+j.left/share)
				}
			}
			c.run(shares, until)
		}
	}
	return c
}
