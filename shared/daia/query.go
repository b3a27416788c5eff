package daia

import (
	"net/http"
	"net/url"
	"strings"

	"carrel/shared/internal/circulation"
	"carrel/shared/internal/fault"
	"carrel/shared/internal/function"
	"carrel/shared/internal/lending"
	"carrel/shared/internal/web"
)

const maxIdentifiers = 100

// Query says whether a library's copies of some documents can be had.
func Query(env *function.Env) function.Handler {
	return function.HTTP(env, Protocol(), func(w http.ResponseWriter, r *http.Request) error {
		if r.PathValue("proxy") != "" { // that route is only there for the trailing slash
			return fault.New(fault.NotFound, "there is nothing at this URL")
		}
		query := r.URL.Query()
		if err := checkQuery(query); err != nil {
			return err
		}
		library, err := env.Table.Library(r.Context(), circulation.LibraryID(r.PathValue("library")))
		if err != nil {
			return err
		}
		identifiers := splitIdentifiers(query["id"])
		now := env.Now()
		found, err := lending.Service{Table: env.Table, Library: library, Now: now}.
			Find(r.Context(), identifiers[:min(len(identifiers), maxIdentifiers)])
		if err != nil {
			return err
		}
		if len(identifiers) > maxIdentifiers {
			query.Set("id", strings.Join(identifiers[maxIdentifiers:], "|"))
			w.Header().Set("Link", "<"+web.URL(r, r.URL.EscapedPath())+"?"+query.Encode()+`>; rel="next"`)
		}
		callbacks.Reply(w, r, http.StatusOK, newResponse(library, found, now))
		return nil
	})
}

func checkQuery(query url.Values) error {
	switch {
	case !strings.EqualFold(query.Get("format"), "json"):
		return fault.New(fault.Invalid, "format must be json")
	case query.Has("patron") || query.Has("patron-type"):
		return fault.New(fault.Unsupported, "patron-specific availability is not supported")
	}
	return nil
}

func splitIdentifiers(values []string) (identifiers []string) {
	for identifier := range strings.SplitSeq(strings.Join(values, "|"), "|") {
		if identifier != "" {
			identifiers = append(identifiers, identifier)
		}
	}
	return identifiers
}
