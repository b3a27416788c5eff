// Package lambdas lists every function for the local stack, which runs them
// all in one process. A test holds the list against functions/.
package lambdas

import (
	"carrel/shared/daia"
	"carrel/shared/fallback"
	"carrel/shared/internal/function"
	"carrel/shared/jper"
	"carrel/shared/jper/deposit"
	"carrel/shared/paia"
	"carrel/shared/staff"
	"carrel/shared/workers/analyse"
	"carrel/shared/workers/sweep"
)

// All is keyed by the function's folder under functions/.
var All = map[string]function.Function{
	"daia-query":           daia.Query,
	"fallback":             fallback.Unrouted,
	"jper-config-get":      jper.GetConfig,
	"jper-config-put":      jper.PutConfig,
	"jper-content":         jper.Content,
	"jper-link":            jper.Link,
	"jper-notification":    jper.Notification,
	"jper-routed":          jper.Routed,
	"jper-routed-all":      jper.Routed,
	"jper-upload-abort":    jper.AbortUpload,
	"jper-upload-complete": deposit.CompleteUpload,
	"jper-upload-resume":   jper.ResumeUpload,
	"jper-upload-start":    jper.StartUpload,
	"paia-items":           paia.Items,
	"paia-login":           paia.Login,
	"staff-accounts":       staff.Accounts,
	"staff-desk":           staff.Desk,
	"staff-imports":        staff.Imports,
	"staff-libraries":      staff.Libraries,
	"worker-analyse":       analyse.Deposits,
	"worker-sweep":         sweep.Router,
}
