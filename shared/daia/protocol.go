// Package daia answers the Document Availability Information API, version 1.0.0.
package daia

import (
	"net/http"

	"carrel/shared/internal/fault"
	"carrel/shared/internal/web"
)

// ng-daia's callbacks have dots, although DAIA forbids them.
var callbacks = web.DottedCallbacks

// Protocol gives the form of DAIA's answers.
func Protocol() web.Protocol {
	return web.Protocol{
		Begin: func(w http.ResponseWriter, r *http.Request) error {
			w.Header().Set("X-DAIA-Version", "1.0.0")
			web.AllowAnyOrigin(w, r, "Link, X-DAIA-Version")
			return callbacks.Check(r)
		},
		Fail: func(w http.ResponseWriter, r *http.Request, err *fault.Error) {
			body := web.NewOAuthError(w, err)
			callbacks.Reply(w, r, web.Unsuppressed(r, body.Code), body)
		},
	}
}
