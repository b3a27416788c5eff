package ddb

import (
	"fmt"
	"net/http"
)

// apiError is an error as DynamoDB reports it.
type apiError struct {
	Type    string   `json:"__type"`
	Message string   `json:"message"`
	Reasons []reason `json:"CancellationReasons,omitempty"`
	status  int
}

// reason tells, for one action of a cancelled transaction, whether it was the cause.
type reason struct {
	Code    string
	Message string `json:",omitempty"`
}

func (e *apiError) Error() string { return e.Type + ": " + e.Message }

func newError(name, format string, args ...any) *apiError {
	return &apiError{
		Type:    "com.amazonaws.dynamodb.v20120810#" + name,
		Message: fmt.Sprintf(format, args...),
		status:  http.StatusBadRequest,
	}
}

var errConflict = newError("TransactionConflictException", "a transaction is under way for the item")

func invalid(format string, args ...any) error {
	return newError("ValidationException", format, args...)
}

// unsupported refuses what DynamoDB has and this engine lacks, so that no
// caller gets a wrong answer in silence.
func unsupported(format string, args ...any) error {
	return invalid("the local engine does not support "+format, args...)
}

func serverError(cause any) *apiError {
	err := newError("InternalServerError", "%v", cause)
	err.status = http.StatusInternalServerError
	return err
}

func cancelled(reasons []reason) error {
	err := newError("TransactionCanceledException", "the transaction was cancelled: %v", reasons)
	err.Reasons = reasons
	return err
}
