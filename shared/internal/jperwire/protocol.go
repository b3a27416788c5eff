// Package jperwire is the form of the router's requests and answers. The
// router's methods share it across their two packages.
package jperwire

import (
	"cmp"
	"net/http"
	"net/url"

	"carrel/shared/internal/fault"
	"carrel/shared/internal/routing"
	"carrel/shared/internal/web"
)

// Base is where the router's routes start.
const Base = "/api/v1"

var callbacks = web.DottedCallbacks

// Clients notice only 400 and 401, so each mistake of theirs is one of the two.
var statuses = map[fault.Kind]int{
	fault.Internal:        http.StatusInternalServerError,
	fault.Unauthenticated: http.StatusUnauthorized,
	fault.Forbidden:       http.StatusUnauthorized,
	fault.NotFound:        http.StatusNotFound,
	fault.WrongMethod:     http.StatusMethodNotAllowed,
	fault.Unavailable:     http.StatusServiceUnavailable,
}

// Protocol gives the form of the router's answers.
func Protocol() web.Protocol {
	return web.Protocol{
		Begin: func(w http.ResponseWriter, r *http.Request) error {
			w.Header().Set("Cache-Control", "no-store")
			return callbacks.Check(r)
		},
		Fail: func(w http.ResponseWriter, r *http.Request, err *fault.Error) {
			status := cmp.Or(statuses[err.Kind], http.StatusBadRequest)
			if status == http.StatusUnauthorized || status == http.StatusNotFound { // specified as empty
				w.WriteHeader(status)
				return
			}
			callbacks.Reply(w, r, status, map[string]string{"status": "error", "error": err.Message()})
		},
	}
}

// NotificationURL is where a notification can be fetched.
func NotificationURL(r *http.Request, id routing.DepositID) string {
	return web.URL(r, Base+"/notification/"+url.PathEscape(string(id)))
}
