package malleable

import (
	"context"
	"iter"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"

	pb "malleable.example/malleable.git/client-go/malleablev1"
)

// MaximizeValue accepts the most valuable set of tasks that can all finish on time.
func (c *Client) MaximizeValue(ctx context.Context, tasks []Task, machines int64, options ...SolveOption) (*Result, error) {
	return c.solve(ctx, tasks, MaximizeValue(machines), options)
}

// MeetDeadlines finishes every task on time, or proves that no schedule can.
func (c *Client) MeetDeadlines(ctx context.Context, tasks []Task, machines int64, options ...SolveOption) (*Result, error) {
	return c.solve(ctx, tasks, MeetDeadlines(machines), options)
}

// MinimizeMachines finds the fewest machines on which every task finishes on time.
func (c *Client) MinimizeMachines(ctx context.Context, tasks []Task, options ...SolveOption) (*Result, error) {
	return c.solve(ctx, tasks, MinimizeMachines(), options)
}

// MinimizeCompletion runs every task, minimizing the largest value * completion time.
func (c *Client) MinimizeCompletion(ctx context.Context, tasks []Task, machines int64, options ...SolveOption) (*Result, error) {
	return c.solve(ctx, tasks, MinimizeCompletion(machines), options)
}

// MinimizeLateness runs every task, minimizing the largest value * (completion time - deadline).
func (c *Client) MinimizeLateness(ctx context.Context, tasks []Task, machines int64, options ...SolveOption) (*Result, error) {
	return c.solve(ctx, tasks, MinimizeLateness(machines), options)
}

func (c *Client) solve(ctx context.Context, tasks []Task, goal Goal, options []SolveOption) (*Result, error) {
	message, err := newRequest(tasks, goal, options)
	if err != nil {
		return nil, err
	}
	var headers metadata.MD
	response, err := c.solver.Solve(ctx, message.Request, grpc.Header(&headers))
	if status.Code(err) == codes.Unavailable && headers != nil {
		// The replica died while it answered, and gRPC's own retries end with the headers.
		response, err = c.solver.Solve(ctx, message.Request)
	}
	if err != nil {
		return nil, translate(err)
	}
	return readResult(response), nil
}

// An Event is one step of [Client.Stream]. Exactly one field is set.
type Event struct {
	Progress *Progress
	Result   *Result
}

// A Phase is what a running solve is doing.
type Phase string

// The phases, in order.
const (
	PhaseQueued     Phase = "queued"
	PhaseSearching  Phase = "searching"
	PhaseScheduling Phase = "scheduling"
)

// Progress is a snapshot of a solve. Each stands alone, so a slow reader may get fewer.
type Progress struct {
	SolveID string
	Phase   Phase
	Elapsed time.Duration
	// Objective is the best so far and Bound the tightest; nil until there is one.
	Objective, Bound *float64
	// TasksDone counts the tasks that the search has dealt with, out of TasksTotal.
	TasksDone, TasksTotal int64
	// States counts the dynamic-programming states held now.
	States int64
}

// Stream solves, yielding progress on the way. The last pair holds either the
// result or an error. Leaving the loop cancels the solve; to end it early and
// still get its best answer, call [Client.StopSolve] and go on.
func (c *Client) Stream(ctx context.Context, tasks []Task, goal Goal, options ...SolveOption) iter.Seq2[Event, error] {
	return func(yield func(Event, error) bool) {
		message, err := newRequest(tasks, goal, options)
		if err != nil {
			yield(Event{}, err)
			return
		}
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		stream, err := c.solver.SolveStream(ctx, message)
		if err != nil {
			yield(Event{}, translate(err))
			return
		}
		for midway := false; ; midway = true {
			event, err := stream.Recv()
			switch {
			case err != nil:
				yield(Event{}, earlyEnd(err, midway))
				return
			case event.GetResponse() != nil:
				// Reading the end of the stream keeps the server from counting it as cancelled.
				_, _ = stream.Recv()
				yield(Event{Result: readResult(event.GetResponse())}, nil)
				return
			case event.GetProgress() != nil:
				progress := readProgress(event.GetProgress())
				if !yield(Event{Progress: &progress}, nil) {
					return
				}
			}
		}
	}
}

func readProgress(p *pb.Progress) Progress {
	if p == nil {
		return Progress{}
	}
	return Progress{
		SolveID:    p.GetSolveId(),
		Phase:      fromWire[Phase](p.GetPhase()),
		Elapsed:    p.GetElapsed().AsDuration(),
		Objective:  p.Objective,
		Bound:      p.Bound,
		TasksDone:  p.GetTasksDone(),
		TasksTotal: p.GetTasksTotal(),
		States:     p.GetStates(),
	}
}
