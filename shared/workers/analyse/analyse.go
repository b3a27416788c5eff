// Package analyse is the worker that reads a deposit and routes it.
package analyse

import (
	"context"

	"github.com/aws/aws-lambda-go/events"

	"carrel/shared/internal/deposits"
	"carrel/shared/internal/deposits/intake"
	"carrel/shared/internal/function"
	"carrel/shared/internal/routing"
	"carrel/shared/internal/store/bucket"
)

// Deposits handles the bucket's events.
func Deposits(env *function.Env) function.Handler {
	analyser := &intake.Analyser{Service: deposits.New(env)}
	return function.Worker(env, func(ctx context.Context, event events.S3Event) error {
		return bucket.EachRequested(event, func(id string) error { return analyser.Analyse(ctx, routing.DepositID(id)) })
	})
}
