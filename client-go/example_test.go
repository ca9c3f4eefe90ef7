package malleable_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	malleable "malleable.example/malleable.git/client-go"
)

func Example() {
	client, err := malleable.New(address) // Such as "localhost:50051".
	if err != nil {
		log.Fatal(err)
	}
	defer client.Close()

	result, err := client.MaximizeValue(context.Background(), []malleable.Task{
		{ID: "reindex", Workload: 120, Parallelism: 16, Deadline: 12, Value: new(300.0)},
		{ID: "backfill", Workload: 150, Parallelism: 16, Deadline: 12, Value: new(90.0)},
	}, 16)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, *result.Objective, result.MachinesAt(0))
	fmt.Println(result.NextChange(0))
	fmt.Println(result.FinishTime("reindex"))
	// Output:
	// optimal 300 map[reindex:16]
	// 7 true
	// 8 true
}

func ExampleClient_Stream() {
	client, err := malleable.New(address)
	if err != nil {
		log.Fatal(err)
	}
	defer client.Close()

	tasks := []malleable.Task{{ID: "reindex", Workload: 120, Parallelism: 16, Deadline: 12}}
	for event, err := range client.Stream(context.Background(), tasks, malleable.MinimizeMachines()) {
		switch {
		case err != nil:
			log.Fatal(err)
		case event.Progress != nil:
			// Show it, or pass event.Progress.SolveID to client.StopSolve.
		case event.Result != nil:
			fmt.Println(event.Result.Machines)
		}
	}
	// Output: 10
}

func ExampleError() {
	client, err := malleable.New(address)
	if err != nil {
		log.Fatal(err)
	}
	defer client.Close()

	_, err = client.MeetDeadlines(context.Background(), []malleable.Task{{Parallelism: 1, Deadline: 5}}, 4)
	var failure *malleable.Error
	if errors.As(err, &failure) {
		fmt.Println(failure.Code, failure.Violations[0].Field)
	}
	// Output: InvalidArgument tasks[0].workload
}
