// Package deposit has the router's methods that open a package.
package deposit

import (
	"net/http"

	"carrel/shared/internal/deposits/intake"
	"carrel/shared/internal/function"
	"carrel/shared/internal/jperwire"
	"carrel/shared/internal/routing"
	"carrel/shared/internal/web"
)

// CompleteUpload makes a notification of an upload whose parts have all arrived.
func CompleteUpload(env *function.Env) function.Handler {
	return jperwire.Method(env, func(c jperwire.Call) error {
		var incoming routing.Incoming
		if err := web.ReadJSON(c.Request, &incoming, web.IgnoreUnknown); err != nil {
			return err
		}
		if err := intake.Complete(c.Context(), c.Deposits, c.Caller.Account, c.ID(), incoming); err != nil {
			return err
		}
		location := jperwire.NotificationURL(c.Request, c.ID())
		c.Writer.Header().Set("Location", location)
		return c.Reply(http.StatusAccepted, map[string]string{"status": "accepted", "id": string(c.ID()), "location": location})
	}, routing.Provider)
}
