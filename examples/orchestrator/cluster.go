package main

import (
	"fmt"
	"log"
	"slices"
)

// A cluster runs what it is told to, and keeps the books. It takes no plan on trust.
type cluster struct {
	machines, now                int64
	admitted, active             []*job
	lastDeadline, capacity, busy int64
}

// newCluster takes jobs in order of arrival.
func newCluster(machines int64, jobs []job) *cluster {
	c := &cluster{machines: machines, now: jobs[0].submitted, lastDeadline: jobs[0].due}
	for _, j := range jobs {
		c.lastDeadline = max(c.lastDeadline, j.due)
	}
	c.capacity = machines * max(1, c.lastDeadline-c.now)
	return c
}

func (c *cluster) admit(j job) {
	c.admitted = append(c.admitted, &j)
	c.active = append(c.active, &j)
}

// run gives each job its share of the machines from now until the given time.
func (c *cluster) run(shares map[string]int64, until int64) {
	var used int64
	for _, j := range c.active {
		share := shares[j.id]
		used += share
		j.left -= share * (until - c.now)
		if used > c.machines || share > j.parallelism || j.left < 0 {
			log.Panicf("%s got more than it can use, or than there is, at %d", j.id, c.now)
		}
		j.onTime = j.left == 0 && until <= j.due
	}
	c.active = slices.DeleteFunc(c.active, func(j *job) bool { return j.left == 0 })
	c.busy += used * max(0, min(until, c.lastDeadline)-c.now)
	c.now = until
}

type row struct{ label, figure string }

func (c *cluster) report() []row {
	var onTime int
	var work int64
	var value float64
	for _, j := range c.admitted {
		if j.onTime {
			onTime++
			work += j.workload
			value += j.value
		}
	}
	percent := func(work int64) string { return fmt.Sprintf("%.1f%%", 100*float64(work)/float64(c.capacity)) }
	return []row{
		{"admitted", fmt.Sprint(len(c.admitted))},
		{"on time", fmt.Sprint(onTime)},
		{"admitted but late", fmt.Sprint(len(c.admitted) - onTime)},
		{"value on time", fmt.Sprintf("%.0f", value)},
		{"utilisation", percent(c.busy)},
		{"  by on-time tasks", percent(work)},
	}
}
