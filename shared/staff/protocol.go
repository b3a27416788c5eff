// Package staff answers the staff API, which the command line uses.
package staff

import (
	"net/http"

	"carrel/shared/internal/accounts"
	"carrel/shared/internal/circulation"
	"carrel/shared/internal/fault"
	"carrel/shared/internal/function"
	"carrel/shared/internal/web"
)

type problem struct {
	Error   string `json:"error"`
	Message string `json:"message"`
	status  int
}

var problems = map[fault.Kind]problem{
	fault.Internal:        {Error: "internal", status: http.StatusInternalServerError},
	fault.Malformed:       {Error: "malformed", status: http.StatusBadRequest},
	fault.Invalid:         {Error: "invalid", status: http.StatusUnprocessableEntity},
	fault.Unauthenticated: {Error: "unauthenticated", status: http.StatusUnauthorized},
	fault.WrongPassword:   {Error: "unauthenticated", status: http.StatusUnauthorized},
	fault.Forbidden:       {Error: "forbidden", status: http.StatusForbidden},
	fault.NotFound:        {Error: "not_found", status: http.StatusNotFound},
	fault.WrongMethod:     {Error: "wrong_method", status: http.StatusMethodNotAllowed},
	fault.Refused:         {Error: "refused", status: http.StatusConflict},
	fault.Unsupported:     {Error: "unsupported", status: http.StatusNotImplemented},
	fault.Unavailable:     {Error: "unavailable", status: http.StatusServiceUnavailable},
}

var errNoRoute = fault.New(fault.NotFound, "there is nothing at this URL")

// Protocol gives the form of the staff API's answers.
func Protocol() web.Protocol {
	return web.Protocol{
		Begin: func(w http.ResponseWriter, _ *http.Request) error {
			w.Header().Set("Cache-Control", "no-store")
			return nil
		},
		Fail: func(w http.ResponseWriter, _ *http.Request, err *fault.Error) {
			body := problems[err.Kind]
			body.Message = err.Message()
			if body.status == http.StatusUnauthorized {
				w.Header().Set("WWW-Authenticate", `Bearer realm="Carrel staff"`)
			}
			web.JSON(w, body.status, body)
		},
	}
}

// call is one request with a good staff key.
type call struct {
	*http.Request
	env *function.Env
}

// created is a body that is sent with 201.
type created struct{ body any }

// resource wraps a function that returns the answer's body.
func resource(env *function.Env, answer func(call) (any, error)) function.Handler {
	return function.HTTP(env, Protocol(), func(w http.ResponseWriter, r *http.Request) error {
		c := call{r, env}
		if _, err := c.accounts().Staff(r.Context(), web.Bearer(r)); err != nil {
			return err
		}
		body, err := answer(c)
		if err != nil {
			return err
		}
		if made, ok := body.(created); ok {
			web.JSON(w, http.StatusCreated, made.body)
		} else {
			web.JSON(w, http.StatusOK, body)
		}
		return nil
	})
}

func (c call) accounts() accounts.Service {
	return accounts.Service{Table: c.env.Table, Now: c.env.Now()}
}

func (c call) libraryID() circulation.LibraryID { return circulation.LibraryID(c.PathValue("library")) }

func (c call) library() (*circulation.Library, error) {
	return c.env.Table.Library(c.Context(), c.libraryID())
}

func (c call) read(body any) error { return web.ReadJSON(c.Request, body, web.RefuseUnknown) }
