package malleable

import (
	"fmt"
	"unicode/utf8"

	pb "malleable.example/malleable.git/client-go/malleablev1"
)

// A Task is a job whose machine count may change from slot to slot at no cost.
// Write it with field names, as later releases add fields.
type Task struct {
	// ID is unique in a request. If every ID is empty, tasks are named by position: "0", "1", ...
	ID string
	// Workload is the total work in machine-slots.
	Workload int64
	// Parallelism is the most machines that the task can use at once.
	Parallelism int64
	// Deadline is the time by which it must end; zero or less has already passed.
	Deadline int64
	// NoDeadline sends the task without one, which only MinimizeCompletion takes.
	NoDeadline bool
	// Value is what finishing on time is worth, or the task's weight for
	// completion time and lateness; 1 if nil. Write it as new(300.0).
	Value *float64
	// Required marks a task as already promised, so that MaximizeValue may not reject it.
	Required bool
}

// A Goal is the question that [Client.Stream] asks. The [Client] method of the
// same name says what each one means.
type Goal struct {
	set func(*pb.SolveRequest)
}

// MaximizeValue is the goal of [Client.MaximizeValue].
func MaximizeValue(machines int64) Goal {
	return Goal{func(r *pb.SolveRequest) {
		r.Goal = &pb.SolveRequest_MaximizeValue{MaximizeValue: &pb.MaximizeValue{Machines: machines}}
	}}
}

// MeetDeadlines is the goal of [Client.MeetDeadlines].
func MeetDeadlines(machines int64) Goal {
	return Goal{func(r *pb.SolveRequest) {
		r.Goal = &pb.SolveRequest_MeetDeadlines{MeetDeadlines: &pb.MeetDeadlines{Machines: machines}}
	}}
}

// MinimizeMachines is the goal of [Client.MinimizeMachines].
func MinimizeMachines() Goal {
	return Goal{func(r *pb.SolveRequest) {
		r.Goal = &pb.SolveRequest_MinimizeMachines{MinimizeMachines: &pb.MinimizeMachines{}}
	}}
}

// MinimizeCompletion is the goal of [Client.MinimizeCompletion].
func MinimizeCompletion(machines int64) Goal {
	return Goal{func(r *pb.SolveRequest) {
		r.Goal = &pb.SolveRequest_MinimizeCompletion{MinimizeCompletion: &pb.MinimizeCompletion{Machines: machines}}
	}}
}

// MinimizeLateness is the goal of [Client.MinimizeLateness].
func MinimizeLateness(machines int64) Goal {
	return Goal{func(r *pb.SolveRequest) {
		r.Goal = &pb.SolveRequest_MinimizeLateness{MinimizeLateness: &pb.MinimizeLateness{Machines: machines}}
	}}
}

func newRequest(tasks []Task, goal Goal, options []SolveOption) (*pb.SolveStreamRequest, error) {
	if goal.set == nil {
		return nil, invalid("goal", "is missing; make one with MaximizeValue or its like")
	}
	request := &pb.SolveRequest{Tasks: make([]*pb.Task, len(tasks))}
	goal.set(request)
	for i := range tasks {
		task := &tasks[i]
		if !utf8.ValidString(task.ID) {
			return nil, invalid(fmt.Sprintf("tasks[%d].id", i), fmt.Sprintf("must be UTF-8, but is %q", task.ID))
		}
		request.Tasks[i] = &pb.Task{
			Id:          task.ID,
			Workload:    task.Workload,
			Parallelism: task.Parallelism,
			Value:       task.Value,
			Required:    task.Required,
		}
		if !task.NoDeadline {
			request.Tasks[i].Deadline = &task.Deadline
		}
	}
	message := &pb.SolveStreamRequest{Request: request}
	for _, option := range options {
		if err := option.apply(message); err != nil {
			return nil, err
		}
	}
	return message, nil
}
