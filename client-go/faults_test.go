package malleable_test

import (
	"context"
	"errors"
	"math"
	"net"
	"sync/atomic"
	"testing"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"

	malleable "malleable.example/malleable.git/client-go"
	pb "malleable.example/malleable.git/client-go/malleablev1"
)

// faultySolver fails at moments that a real server cannot be made to hit.
type faultySolver struct {
	pb.UnimplementedSolverServiceServer
	refusals, answersCutOff atomic.Int32
}

func (s *faultySolver) Solve(ctx context.Context, _ *pb.SolveRequest) (*pb.SolveResponse, error) {
	if s.refusals.Add(-1) >= 0 {
		return nil, status.Error(codes.Unavailable, "the queue is full")
	}
	if s.answersCutOff.Add(-1) >= 0 {
		_ = grpc.SendHeader(ctx, metadata.MD{})
		return nil, status.Error(codes.Unavailable, "gone")
	}
	return &pb.SolveResponse{Result: &pb.Result{Status: 99}}, nil
}

func (*faultySolver) SolveStream(_ *pb.SolveStreamRequest, stream pb.SolverService_SolveStreamServer) error {
	return stream.Send(&pb.SolveStreamResponse{Event: &pb.SolveStreamResponse_Progress{Progress: &pb.Progress{}}})
}

func connectToFaulty(t *testing.T) (*malleable.Client, *faultySolver) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	check(t, err)
	server, solver := grpc.NewServer(grpc.MaxRecvMsgSize(math.MaxInt32)), &faultySolver{}
	pb.RegisterSolverServiceServer(server, solver)
	go server.Serve(listener)
	t.Cleanup(server.Stop)
	return connect(t, listener.Addr().String()), solver
}

func TestLargeRequestIsRetried(t *testing.T) {
	client, solver := connectToFaulty(t)
	solver.refusals.Store(3)
	_, err := client.MinimizeMachines(t.Context(), largeTasks())
	check(t, err)
}

func TestAnswerThatIsCutOffIsAskedForAgain(t *testing.T) {
	client, solver := connectToFaulty(t)
	solver.answersCutOff.Store(1)
	_, err := client.MinimizeMachines(t.Context(), nil)
	check(t, err)
}

func TestStatusFromANewerServer(t *testing.T) {
	client, _ := connectToFaulty(t)
	result, err := client.MinimizeMachines(t.Context(), nil)
	check(t, err)
	if result.Status != "unknown" {
		t.Errorf("the status is %q, want unknown", result.Status)
	}
}

func TestStreamThatEndsWithoutAResult(t *testing.T) {
	client, _ := connectToFaulty(t)
	_, err := lastEvent(client.Stream(t.Context(), nil, malleable.MinimizeMachines()), func(*malleable.Progress) {})
	if !errors.Is(err, malleable.ErrStreamBroken) {
		t.Errorf("got %v, want ErrStreamBroken", err)
	}
}
