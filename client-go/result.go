package malleable

import (
	"strings"
	"time"

	"google.golang.org/protobuf/reflect/protoreflect"

	pb "malleable.example/malleable.git/client-go/malleablev1"
)

// A Status is what is known about an answer. Like the other named values of a
// result, it is "unknown" if a newer server sent one that this client lacks.
type Status string

const (
	// StatusOptimal is proven best. For MeetDeadlines: every task is on time.
	StatusOptimal Status = "optimal"
	// StatusFeasible is valid, and no further from the best than the bound says.
	StatusFeasible Status = "feasible"
	// StatusInfeasible is proven impossible; the overload is the proof.
	StatusInfeasible Status = "infeasible"
)

// A Limit is what ended a search before it had a proof; empty if nothing did.
type Limit string

// The limits.
const (
	LimitTime    Limit = "time"
	LimitMemory  Limit = "memory"
	LimitGap     Limit = "gap"
	LimitStopped Limit = "stopped"
)

// A Reason is why a task was left out.
type Reason string

const (
	// ReasonTooLong means that it would miss its deadline even with the cluster to itself.
	ReasonTooLong Reason = "too_long"
	// ReasonNoRoom means that it does not fit beside the accepted tasks.
	ReasonNoRoom Reason = "no_room"
	// ReasonNotChosen means that it would fit, but the algorithm passed over it.
	ReasonNotChosen Reason = "not_chosen"
)

// A Result is the outcome of one solve.
type Result struct {
	SolveID string
	Status  Status
	Limit   Limit
	// Objective is the total value, the machine count, or the largest weighted
	// completion time or lateness. No schedule has a better one than Bound. Both
	// are nil for MeetDeadlines and when infeasible.
	Objective, Bound *float64
	// Machines is the cluster size that the schedule is for.
	Machines int64
	// Allocations holds the accepted tasks and Rejections the others, in request order.
	Allocations []Allocation
	Rejections  []Rejection
	// Overload proves infeasibility, or that one machine fewer than the fewest is too few.
	Overload *Overload
	// SolveTime leaves out queueing and transport.
	SolveTime time.Duration

	finishTimes *finishTimes
}

// An Allocation says when one accepted task runs.
type Allocation struct {
	TaskID string
	// Segments are in time order and never overlap.
	Segments []Segment
}

// A Segment is a constant number of machines from Start up to, but not including, End.
type Segment struct {
	Start, End, Machines int64
}

// A Rejection is a task that was left out.
type Rejection struct {
	TaskID string
	Reason Reason
	// With [WithExplain], either of these would get the task in. Each is nil if no number would do.
	EarliestDeadline, ExtraMachines *int64
}

// An Overload is proof that more work must be done by Time than the machines can do.
type Overload struct {
	Time, RequiredWork, AvailableWork int64
	// Demands holds the largest shares of RequiredWork, largest first.
	Demands []Demand
	// MachinesNeeded is nil if no number would do.
	MachinesNeeded *int64
}

// A Demand is one task's share of an overload.
type Demand struct {
	TaskID string
	Work   int64
}

func readResult(response *pb.SolveResponse) *Result {
	r := response.GetResult()
	if r == nil {
		r = &pb.Result{}
	}
	return &Result{
		SolveID:     response.GetSolveId(),
		Status:      fromWire[Status](r.GetStatus()),
		Limit:       fromWire[Limit](r.GetLimit()),
		Objective:   r.Objective,
		Bound:       r.Bound,
		Machines:    r.GetMachines(),
		Allocations: readEach(r.GetAllocations(), readAllocation),
		Rejections: readEach(r.GetRejections(), func(j *pb.Rejection) Rejection {
			return Rejection{j.GetTaskId(), fromWire[Reason](j.GetReason()), j.EarliestDeadline, j.ExtraMachines}
		}),
		Overload:    readOverload(r.GetOverload()),
		SolveTime:   r.GetSolveTime().AsDuration(),
		finishTimes: &finishTimes{},
	}
}

func readAllocation(a *pb.Allocation) Allocation {
	return Allocation{a.GetTaskId(), readEach(a.GetSegments(), func(s *pb.Segment) Segment {
		return Segment{s.GetStart(), s.GetEnd(), s.GetMachines()}
	})}
}

func readOverload(o *pb.Overload) *Overload {
	if o == nil {
		return nil
	}
	demands := readEach(o.GetDemands(), func(d *pb.Overload_Demand) Demand { return Demand{d.GetTaskId(), d.GetWork()} })
	return &Overload{o.GetTime(), o.GetRequiredWork(), o.GetAvailableWork(), demands, o.MachinesNeeded}
}

func readEach[M, V any](messages []M, read func(M) V) []V {
	values := make([]V, len(messages))
	for i, message := range messages {
		values[i] = read(message)
	}
	return values
}

// fromWire turns REASON_TOO_LONG into "too_long", and an unspecified value into "".
func fromWire[N ~string](value protoreflect.Enum) N {
	known := value.Descriptor().Values().ByNumber(value.Number())
	switch {
	case value.Number() == 0:
		return ""
	case known == nil:
		return "unknown"
	}
	_, name, _ := strings.Cut(string(known.Name()), "_")
	return N(strings.ToLower(name))
}
