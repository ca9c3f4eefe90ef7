package malleable_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"

	malleable "malleable.example/malleable.git/client-go"
	pb "malleable.example/malleable.git/client-go/malleablev1"
)

func TestSharedCases(t *testing.T) {
	var cases []struct {
		Name             string
		Request          json.RawMessage
		Answer, Timeline []string
	}
	file, err := os.ReadFile("../conformance/cases.json")
	check(t, err)
	check(t, json.Unmarshal(file, &cases))
	client := connect(t, address)
	for _, c := range cases {
		var request pb.SolveRequest
		check(t, protojson.Unmarshal(c.Request, &request))
		for kind, streamed := range map[string]bool{"plain": false, "streamed": true} {
			t.Run(c.Name+"/"+kind, func(t *testing.T) {
				result, err := call(t.Context(), client, &request, streamed)
				if got := describe(result, err); !slices.Equal(got, c.Answer) {
					t.Fatalf("got  %q\nwant %q", got, c.Answer)
				}
				if c.Timeline == nil {
					return
				}
				if got := timeline(result, request.Tasks); !slices.Equal(got, c.Timeline) {
					t.Errorf("got  %q\nwant %q", got, c.Timeline)
				}
			})
		}
	}
}

func call(ctx context.Context, client *malleable.Client, r *pb.SolveRequest, streamed bool) (*malleable.Result, error) {
	var tasks []malleable.Task
	for _, t := range r.Tasks {
		tasks = append(tasks, malleable.Task{
			ID: t.Id, Workload: t.Workload, Parallelism: t.Parallelism,
			Deadline: t.GetDeadline(), NoDeadline: t.Deadline == nil, Value: t.Value, Required: t.Required,
		})
	}
	options := optionsOf(r)
	run := func(
		plain func(context.Context, []malleable.Task, int64, ...malleable.SolveOption) (*malleable.Result, error),
		goal func(int64) malleable.Goal, machines int64,
	) (*malleable.Result, error) {
		if streamed {
			return lastEvent(client.Stream(ctx, tasks, goal(machines), options...), func(*malleable.Progress) {})
		}
		return plain(ctx, tasks, machines, options...)
	}
	switch goal := r.Goal.(type) {
	case *pb.SolveRequest_MaximizeValue:
		return run(client.MaximizeValue, malleable.MaximizeValue, goal.MaximizeValue.Machines)
	case *pb.SolveRequest_MeetDeadlines:
		return run(client.MeetDeadlines, malleable.MeetDeadlines, goal.MeetDeadlines.Machines)
	case *pb.SolveRequest_MinimizeCompletion:
		return run(client.MinimizeCompletion, malleable.MinimizeCompletion, goal.MinimizeCompletion.Machines)
	case *pb.SolveRequest_MinimizeLateness:
		return run(client.MinimizeLateness, malleable.MinimizeLateness, goal.MinimizeLateness.Machines)
	}
	if streamed {
		return lastEvent(client.Stream(ctx, tasks, malleable.MinimizeMachines(), options...), func(*malleable.Progress) {})
	}
	return client.MinimizeMachines(ctx, tasks, options...)
}

func optionsOf(r *pb.SolveRequest) []malleable.SolveOption {
	var options []malleable.SolveOption
	add := func(wanted bool, option malleable.SolveOption) {
		if wanted {
			options = append(options, option)
		}
	}
	word := func(constant fmt.Stringer) string {
		_, name, _ := strings.Cut(constant.String(), "_")
		return strings.ToLower(name)
	}
	value, completion := r.GetMaximizeValue(), r.GetMinimizeCompletion()
	add(r.Placement != 0, malleable.WithPlacement(malleable.Placement(word(r.Placement))))
	add(r.TimeLimit != nil, malleable.WithTimeLimit(r.TimeLimit.AsDuration()))
	add(r.Explain, malleable.WithExplain())
	add(r.SkipSchedule, malleable.WithSkipSchedule())
	add(r.Name != "", malleable.WithName(r.Name))
	add(value.GetAlgorithm() != 0, malleable.WithAlgorithm(malleable.Algorithm(word(value.GetAlgorithm()))))
	add(value != nil, malleable.WithRelativeGap(value.GetRelativeGap()))
	add(value != nil, malleable.WithMaxDistinctDeadlines(value.GetMaxDistinctDeadlines()))
	add(completion != nil, malleable.WithEpsilon(completion.GetEpsilon()))
	add(completion.GetKeepDeadlines(), malleable.WithKeepDeadlines())
	return options
}

func number(n *int64) any {
	if n == nil {
		return "-"
	}
	return *n
}

func describe(r *malleable.Result, err error) (lines []string) {
	add := func(format string, values ...any) { lines = append(lines, fmt.Sprintf(format, values...)) }
	if err != nil {
		var failure *malleable.Error
		if !errors.As(err, &failure) || failure.Violations == nil {
			return []string{err.Error()}
		}
		for _, violation := range failure.Violations {
			add("invalid %s", violation.Field)
		}
		slices.Sort(lines)
		return lines
	}
	add("status %s", r.Status)
	if r.Objective != nil {
		add("objective %.2f", *r.Objective)
	}
	if r.Bound != nil && r.Status == malleable.StatusOptimal {
		add("bound %.2f", *r.Bound)
	}
	add("machines %d", r.Machines)
	for _, a := range r.Allocations {
		segments := ""
		for _, s := range a.Segments {
			segments += fmt.Sprintf(" %d-%dx%d", s.Start, s.End, s.Machines)
		}
		add("allocation %s%s", a.TaskID, segments)
	}
	for _, j := range r.Rejections {
		add("rejection %s %s deadline %v extra %v", j.TaskID, j.Reason, number(j.EarliestDeadline), number(j.ExtraMachines))
	}
	if o := r.Overload; o != nil {
		add("overload at %d required %d available %d needed %v", o.Time, o.RequiredWork, o.AvailableWork, number(o.MachinesNeeded))
		for _, d := range o.Demands {
			add("demand %s %d", d.TaskID, d.Work)
		}
	}
	return lines
}

func timeline(r *malleable.Result, tasks []*pb.Task) (lines []string) {
	for time, ok := int64(0), true; ok; time, ok = r.NextChange(time) {
		line := fmt.Sprint("from ", time)
		running := r.MachinesAt(time)
		for _, id := range slices.Sorted(maps.Keys(running)) {
			line += fmt.Sprintf(" %s=%d", id, running[id])
		}
		lines = append(lines, line)
	}
	for _, task := range tasks {
		finish := "-"
		if time, ok := r.FinishTime(task.Id); ok {
			finish = fmt.Sprint(time)
		}
		lines = append(lines, "finish "+task.Id+" "+finish)
	}
	return lines
}
