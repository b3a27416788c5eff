// Package analyse is the worker that reads a deposit and routes it.
package analyse

import (
	"context"
	"errors"

	"github.com/aws/aws-lambda-go/events"

	"carrel/shared/internal/deposits"
	"carrel/shared/internal/deposits/intake"
	"carrel/shared/internal/function"
	"carrel/shared/internal/store/bucket"
)

// Deposits handles the bucket's events. S3's test event has no records.
func Deposits(env *function.Env) function.Handler {
	analyser := &intake.Analyser{Service: deposits.New(env)}
	return function.Worker(env, func(ctx context.Context, event events.S3Event) error {
		var failures []error
		for _, record := range event.Records {
			if id, ok := bucket.RequestedDeposit(record.S3.Object.Key); ok {
				failures = append(failures, analyser.Analyse(ctx, id))
			}
		}
		return errors.Join(failures...)
	})
}
