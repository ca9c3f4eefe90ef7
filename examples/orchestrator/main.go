// The orchestrator replays a task file against a live server, beside a queue
// that admits everything. The file's "submitted" column is the slot in which a
// task arrives, and its deadline counts from then.
//
// Usage: orchestrator [-machines N] [-server HOST:PORT] [FILE]
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"slices"

	malleable "malleable.example/malleable.git/client-go"
)

func main() {
	machines := flag.Int64("machines", 32, "the size of the cluster")
	server := flag.String("server", "localhost:50051", "the server's address")
	flag.Parse()
	log.SetFlags(0)
	if flag.NArg() > 1 {
		log.Fatal("orchestrator: give one file, after the flags")
	}
	if err := run(flag.Arg(0), *server, *machines); err != nil {
		log.Fatal("orchestrator: ", err)
	}
}

func run(file, server string, machines int64) error {
	jobs, err := readJobs(file)
	if err != nil {
		return err
	}
	client, err := malleable.New(server)
	if err != nil {
		return err
	}
	defer client.Close()
	planned, latencies, err := replayWithSolver(context.Background(), client, jobs, machines)
	if err != nil {
		return err
	}
	queued := replayWithQueue(jobs, machines).report()

	fmt.Printf("%d tasks on %d machines\n", len(jobs), machines)
	fmt.Printf("%20s%12s%12s\n", "", "malleable", "EDF queue")
	for i, row := range planned.report() {
		fmt.Printf("%-20s%12s%12s\n", row.label, row.figure, queued[i].figure)
	}
	slices.Sort(latencies)
	percentile := func(percent int) float64 { return 1000 * latencies[len(latencies)*percent/100].Seconds() }
	fmt.Printf("latency of %d calls: median %.1f ms, 99th percentile %.1f ms\n", len(latencies), percentile(50), percentile(99))
	return nil
}
