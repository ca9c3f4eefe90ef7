package malleable

import (
	"context"
	"errors"
	"fmt"
	"io"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

// ErrStreamBroken is wrapped by the [Error] of a stream that ended midway. What
// the stream sent until then is no result.
var ErrStreamBroken = errors.New("the stream broke before the solve ended")

// An Error is a failed call. It wraps [context.Canceled],
// [context.DeadlineExceeded] or [ErrStreamBroken] where one of them applies.
type Error struct {
	Code    codes.Code
	Message string
	// Violations names the first few malformed fields of an invalid request.
	Violations []FieldViolation
	cause      error
}

// A FieldViolation is one thing wrong with a request.
type FieldViolation struct {
	// Field is a path such as "tasks[3].workload".
	Field       string
	Description string
}

func (e *Error) Error() string { return fmt.Sprintf("malleable: %s: %s", e.Code, e.Message) }

func (e *Error) Unwrap() error { return e.cause }

// GRPCStatus lets [status.Code] read the error.
func (e *Error) GRPCStatus() *status.Status { return status.New(e.Code, e.Message) }

func invalid(field, description string) *Error {
	return &Error{
		Code:       codes.InvalidArgument,
		Message:    field + ": " + description,
		Violations: []FieldViolation{{field, description}},
	}
}

func translate(err error) *Error {
	s, ok := status.FromError(err)
	if !ok {
		s = status.FromContextError(err)
	}
	e := &Error{Code: s.Code(), Message: s.Message()}
	switch e.Code {
	case codes.Canceled:
		e.cause = context.Canceled
	case codes.DeadlineExceeded:
		e.cause = context.DeadlineExceeded
	}
	for _, detail := range s.Details() {
		if request, ok := detail.(*errdetails.BadRequest); ok {
			for _, v := range request.GetFieldViolations() {
				e.Violations = append(e.Violations, FieldViolation{v.GetField(), v.GetDescription()})
			}
		}
	}
	return e
}

func streamBroken(code codes.Code, cause string) *Error {
	return &Error{Code: code, Message: ErrStreamBroken.Error() + ": " + cause, cause: ErrStreamBroken}
}

// earlyEnd is the error for a stream whose Recv failed with err before the solve had ended.
func earlyEnd(err error, midway bool) *Error {
	if err == io.EOF {
		return streamBroken(codes.Unavailable, "the server closed it")
	}
	e := translate(err)
	if midway && (e.Code == codes.Unavailable || e.Code == codes.Internal || e.Code == codes.Unknown) {
		return streamBroken(e.Code, e.Message)
	}
	return e
}
