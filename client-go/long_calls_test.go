package malleable_test

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"testing"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	malleable "malleable.example/malleable.git/client-go"
)

// longSearch runs until it is stopped.
func longSearch(ctx context.Context, client *malleable.Client) iter.Seq2[malleable.Event, error] {
	tasks := make([]malleable.Task, 20_000)
	for i := range tasks {
		work := int64(1 + i%97)
		tasks[i] = malleable.Task{
			ID: fmt.Sprint(i), Workload: work, Parallelism: 1000, Deadline: 200, Value: new(float64(work + 10)),
		}
	}
	return client.Stream(ctx, tasks, malleable.MaximizeValue(1000), malleable.WithAlgorithm(malleable.AlgorithmClassicDP),
		malleable.WithTimeLimit(2*time.Minute), malleable.WithProgressInterval(20*time.Millisecond))
}

// lastEvent runs a stream to its end, and calls onFirst with its first snapshot.
func lastEvent(events iter.Seq2[malleable.Event, error], onFirst func(*malleable.Progress)) (*malleable.Result, error) {
	first := true
	for event, err := range events {
		if event.Progress == nil {
			return event.Result, err
		}
		if first {
			first = false
			onFirst(event.Progress)
		}
	}
	return nil, errors.New("the stream had neither a result nor an error")
}

func expectCancelled(t *testing.T, client *malleable.Client, solveID string) {
	t.Helper()
	var last malleable.SolveSummary
	for solve, err := range client.WatchSolve(t.Context(), solveID) {
		check(t, err)
		last = solve
	}
	if last.State != malleable.StateCancelled {
		t.Errorf("the solve is %q, want cancelled", last.State)
	}
}

func TestLeavingTheLoopCancels(t *testing.T) {
	client := connect(t, address)
	var solveID string
	for event, err := range longSearch(t.Context(), client) {
		check(t, err)
		solveID = event.Progress.SolveID
		break
	}
	expectCancelled(t, client, solveID)
}

func TestContextCancels(t *testing.T) {
	client := connect(t, address)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var solveID string
	_, err := lastEvent(longSearch(ctx, client), func(p *malleable.Progress) {
		solveID = p.SolveID
		cancel()
	})
	if !errors.Is(err, context.Canceled) || errors.Is(err, malleable.ErrStreamBroken) {
		t.Errorf("got %v, want only context.Canceled", err)
	}
	expectCancelled(t, client, solveID)
}

func TestDeadlineThatHasPassed(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 0)
	defer cancel()
	if _, err := connect(t, address).MinimizeMachines(ctx, nil); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v, want context.DeadlineExceeded", err)
	}
}

func TestOptionOfAnotherGoal(t *testing.T) {
	_, err := connect(t, address).MinimizeMachines(t.Context(), nil, malleable.WithEpsilon(1))
	if status.Code(err) != codes.InvalidArgument {
		t.Errorf("got %v, want InvalidArgument", err)
	}
}

func TestMonitorCallsReachTheRightReplica(t *testing.T) {
	replicas := []string{address, startServer(t).address}
	everyone := connect(t, byName(replicas[0])+","+byName(replicas[1]))
	for _, replica := range replicas {
		result, err := lastEvent(longSearch(t.Context(), connect(t, replica)), func(p *malleable.Progress) {
			solves, err := everyone.ListSolves(t.Context())
			check(t, err)
			if solves[0].SolveID != p.SolveID {
				t.Errorf("listed %+v first, want %s", solves[0], p.SolveID)
			}
			var last malleable.SolveSummary
			for last, err = range everyone.WatchSolve(t.Context(), p.SolveID) {
				check(t, err)
				check(t, everyone.StopSolve(t.Context(), p.SolveID))
			}
			if last.State != malleable.StateFinished || last.Limit != malleable.LimitStopped {
				t.Errorf("watched until %+v, want finished and stopped", last)
			}
		})
		check(t, err)
		if result.Limit != malleable.LimitStopped {
			t.Errorf("the limit is %q, want stopped", result.Limit)
		}
	}
	if err := everyone.StopSolve(t.Context(), "no-such-solve"); status.Code(err) != codes.NotFound {
		t.Errorf("got %v, want NotFound", err)
	}
}

func TestServerThatDiesBreaksTheStream(t *testing.T) {
	doomed := startServer(t)
	result, err := lastEvent(longSearch(t.Context(), connect(t, doomed.address)), func(*malleable.Progress) { doomed.kill() })
	if result != nil || !errors.Is(err, malleable.ErrStreamBroken) {
		t.Errorf("got %v, %v; want ErrStreamBroken", result, err)
	}
}
