package jper

import (
	"net/http"
	"time"

	"carrel/shared/internal/fault"
	"carrel/shared/internal/function"
	"carrel/shared/internal/jperwire"
	"carrel/shared/internal/routing"
	"carrel/shared/internal/web"
)

// configBody is both the answer and the request, so that what GET gave can be
// edited and sent back. Only the configuration itself is read.
type configBody struct {
	ID         string `json:"id"`
	Repository string `json:"repository"`
	Created    string `json:"created_date,omitempty"`
	Updated    string `json:"last_updated,omitempty"`
	// JPER's two filters, which its clients send even when they are empty.
	Keywords     []string `json:"keywords,omitempty"`
	ContentTypes []string `json:"content_types,omitempty"`
	routing.Config
}

// GetConfig shows a repository its matching configuration.
func GetConfig(env *function.Env) function.Handler {
	return jperwire.Method(env, func(c jperwire.Call) error {
		body := configBody{ID: string(c.Caller.Account), Repository: string(c.Caller.Account)}
		saved, err := c.Deposits.Store.Config(c.Context(), c.Caller.Account)
		if err == nil {
			body.Created, body.Updated, body.Config = routing.Timestamp(saved.Created), routing.Timestamp(saved.Updated), saved.Config
		} else if !fault.Is(err, fault.NotFound) {
			return err
		}
		return c.Reply(http.StatusOK, body)
	}, routing.Repository)
}

// PutConfig replaces a repository's matching configuration. It refuses a field
// that it does not know: to ignore one would lose articles without a word.
func PutConfig(env *function.Env) function.Handler {
	return jperwire.Method(env, func(c jperwire.Call) error {
		var body configBody
		if err := web.ReadJSON(c.Request, &body, web.RefuseUnknown); err != nil {
			return err
		}
		if len(body.Keywords)+len(body.ContentTypes) > 0 {
			return fault.New(fault.Invalid, "keywords and content_types are not supported, and must be empty")
		}
		if err := body.Check(); err != nil {
			return err
		}
		return c.Deposits.Store.PutConfig(c.Context(), c.Caller.Account, body.Config, env.Now().UTC().Truncate(time.Second))
	}, routing.Repository)
}
