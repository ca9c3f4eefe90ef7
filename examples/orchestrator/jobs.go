package main

import (
	"bytes"
	"cmp"
	_ "embed"
	"encoding/csv"
	"fmt"
	"iter"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
)

//go:embed arrivals.csv
var example []byte

type job struct {
	id                                          string
	workload, parallelism, submitted, due, left int64
	value                                       float64
	onTime                                      bool
}

// readJobs returns the file's jobs in order of arrival, or the example's if file is empty.
func readJobs(file string) (jobs []job, err error) {
	content := example
	if file != "" {
		if content, err = os.ReadFile(file); err != nil {
			return nil, err
		}
	}
	rows, err := csv.NewReader(bytes.NewReader(bytes.TrimPrefix(content, []byte("\uFEFF")))).ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	if len(rows) < 2 {
		return nil, fmt.Errorf("%s has no tasks", file)
	}
	seen := map[string]bool{"": true}
	for i, cells := range rows[1:] {
		j, err := readJob(rows[0], cells)
		if err == nil && seen[j.id] {
			err = fmt.Errorf("the id %q is empty or used twice", j.id)
		}
		if err != nil {
			return nil, fmt.Errorf("%s, row %d: %w", file, i+2, err)
		}
		seen[j.id] = true
		jobs = append(jobs, j)
	}
	slices.SortStableFunc(jobs, func(a, b job) int { return cmp.Compare(a.submitted, b.submitted) })
	return jobs, nil
}

func readJob(header, cells []string) (j job, err error) {
	cell := func(name string) string {
		if column := slices.Index(header, name); column >= 0 {
			return strings.TrimSpace(cells[column])
		}
		return ""
	}
	j.value, err = strconv.ParseFloat(cmp.Or(cell("value"), "1"), 64)
	whole := func(name string) int64 {
		number, failure := strconv.ParseInt(cell(name), 10, 64)
		if failure != nil && err == nil {
			err = fmt.Errorf("the %s column must hold a whole number, not %q", name, cell(name))
		}
		return number
	}
	j.id, j.workload, j.parallelism, j.submitted = cell("id"), whole("workload"), whole("parallelism"), whole("submitted")
	j.due, j.left = j.submitted+whole("deadline"), j.workload
	return j, err
}

// arrivals yields the jobs that arrive together, with the time of the next arrival.
func arrivals(jobs []job) iter.Seq2[[]job, int64] {
	return func(yield func([]job, int64) bool) {
		for rest := jobs; len(rest) > 0; {
			later := slices.IndexFunc(rest, func(j job) bool { return j.submitted > rest[0].submitted })
			if later < 0 {
				yield(rest, math.MaxInt64)
				return
			}
			if !yield(rest[:later], rest[later].submitted) {
				return
			}
			rest = rest[later:]
		}
	}
}
