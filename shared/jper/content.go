package jper

import (
	"net/http"

	"carrel/shared/internal/function"
	"carrel/shared/internal/jperwire"
	"carrel/shared/internal/routing"
	"carrel/shared/internal/web"
)

// Content redirects to a notification's package, which is too large for Lambda to send.
func Content(env *function.Env) function.Handler {
	return redirecting(env, func(c jperwire.Call) (string, error) {
		return c.Deposits.PackageURL(c.Context(), c.Caller, c.ID())
	})
}

// Link redirects to a page or file at the publisher.
func Link(env *function.Env) function.Handler {
	return redirecting(env, func(c jperwire.Call) (string, error) {
		return c.Deposits.LinkURL(c.Context(), c.Caller, c.ID(), c.PathValue("content"))
	})
}

func redirecting(env *function.Env, locate func(jperwire.Call) (string, error)) function.Handler {
	return jperwire.Method(env, func(c jperwire.Call) error {
		url, err := locate(c)
		if err == nil {
			c.Writer.Header().Set("Referrer-Policy", "no-referrer") // this URL holds the key
			web.Redirect(c.Writer, http.StatusSeeOther, url)
		}
		return err
	}, routing.Provider, routing.Repository)
}
