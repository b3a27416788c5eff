// Package paia answers the Patrons Account Information API, version 1.4.0.
package paia

import (
	"cmp"
	"net/http"
	"strings"

	"carrel/shared/internal/access"
	"carrel/shared/internal/accounts"
	"carrel/shared/internal/circulation"
	"carrel/shared/internal/fault"
	"carrel/shared/internal/function"
	"carrel/shared/internal/lending"
	"carrel/shared/internal/web"
)

var callbacks = web.PlainCallbacks

// Protocol gives the form of PAIA's answers.
func Protocol() web.Protocol {
	return web.Protocol{
		Begin: func(w http.ResponseWriter, r *http.Request) error {
			w.Header().Set("X-PAIA-Version", "1.4.0")
			w.Header().Set("Content-Language", "en")
			w.Header().Set("Cache-Control", "no-store")
			w.Header().Set("Pragma", "no-cache")
			web.AllowAnyOrigin(w, r, "X-OAuth-Scopes, X-Accepted-OAuth-Scopes")
			return callbacks.Check(r)
		},
		Fail: func(w http.ResponseWriter, r *http.Request, err *fault.Error) {
			body := web.NewOAuthError(err)
			status := body.Code
			if isAuth(r) { // OAuth clients would take it for something else
				body.Code = 0
			}
			w.Header().Set("WWW-Authenticate", `Bearer realm="PAIA"`)
			callbacks.Reply(w, r, web.Unsuppressed(r, status), body)
		},
	}
}

func isAuth(r *http.Request) bool {
	segments := strings.Split(r.URL.Path, "/")
	return len(segments) > 3 && segments[3] == "auth"
}

// call is one request to one library.
type call struct {
	*http.Request
	header   http.Header // of the answer
	library  *circulation.Library
	accounts accounts.Service
	lending  lending.Service
}

// method wraps a function that returns the answer's body.
func method(env *function.Env, answer func(call) (any, error)) function.Handler {
	return function.HTTP(env, Protocol(), func(w http.ResponseWriter, r *http.Request) error {
		library, err := env.Table.Library(r.Context(), circulation.LibraryID(r.PathValue("library")))
		if err != nil {
			return err
		}
		now := env.Now()
		body, err := answer(call{
			Request: r, header: w.Header(), library: library,
			accounts: accounts.Service{Table: env.Table, Now: now},
			lending:  lending.Service{Table: env.Table, Library: library, Now: now},
		})
		if err == nil {
			callbacks.Reply(w, r, http.StatusOK, body)
		}
		return err
	})
}

// session takes the patron from the token. The path is only compared with it,
// since the gateway has decoded it beyond recovery.
func (c call) session(needed access.Scope) (accounts.Session, error) {
	c.header.Set("X-Accepted-OAuth-Scopes", string(needed))
	secret := cmp.Or(web.Bearer(c.Request), access.Secret(c.URL.Query().Get("access_token")))
	session, err := c.accounts.Session(c.Context(), c.library.ID, secret, c.PathValue("patron"))
	if err == nil {
		c.header.Set("X-OAuth-Scopes", session.Scopes.String())
	}
	return session, err
}
