package malleable

import (
	"iter"
	"sort"
	"sync"
)

// MachinesAt gives the machines of each task that runs in the slot that starts
// at time. After [WithSkipSchedule], no task runs at any time.
func (r *Result) MachinesAt(time int64) map[string]int64 {
	machines := map[string]int64{}
	for id, segment := range r.unfinished(time) {
		if segment.Start <= time {
			machines[id] = segment.Machines
		}
	}
	return machines
}

// NextChange gives the first later time at which [Result.MachinesAt] differs,
// or false once all is done.
func (r *Result) NextChange(after int64) (time int64, ok bool) {
	for _, segment := range r.unfinished(after) {
		change := segment.Start
		if change <= after {
			change = segment.End
		}
		if !ok || change < time {
			time, ok = change, true
		}
	}
	return time, ok
}

// FinishTime gives the time at which a task ends, or false if the schedule does
// not run it. Its first call indexes Allocations, so do not change them after it.
func (r *Result) FinishTime(taskID string) (time int64, ok bool) {
	index := r.finishTimes
	if index == nil { // The caller made this Result.
		index = &finishTimes{}
	}
	index.once.Do(func() {
		index.byTask = make(map[string]int64, len(r.Allocations))
		for _, allocation := range r.Allocations {
			if n := len(allocation.Segments); n > 0 {
				index.byTask[allocation.TaskID] = allocation.Segments[n-1].End
			}
		}
	})
	time, ok = index.byTask[taskID]
	return time, ok
}

type finishTimes struct {
	once   sync.Once
	byTask map[string]int64
}

// unfinished yields each task's first segment that ends after time.
func (r *Result) unfinished(time int64) iter.Seq2[string, Segment] {
	return func(yield func(string, Segment) bool) {
		for _, allocation := range r.Allocations {
			segments := allocation.Segments
			i := sort.Search(len(segments), func(i int) bool { return segments[i].End > time })
			if i < len(segments) && !yield(allocation.TaskID, segments[i]) {
				return
			}
		}
	}
}
