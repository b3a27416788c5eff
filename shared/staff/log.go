package staff

import (
	"time"

	"carrel/shared/internal/access"
	"carrel/shared/internal/fault"
	"carrel/shared/internal/function"
	"carrel/shared/internal/store"
)

const defaultLogDays = 7

// Log lists what staff have changed: in a library, or under the consortium's
// path what belongs to none. If next is set, it is the after of the next page.
func Log(env *function.Env) function.Handler {
	return resource(env, func(c call) (_ any, err error) {
		query, since := c.URL.Query(), c.now.AddDate(0, 0, -defaultLogDays)
		if query.Has("since") {
			if since, err = time.Parse(time.DateOnly, query.Get("since")); err != nil {
				return nil, fault.New(fault.Invalid, "since: must be a date such as 2027-12-31")
			}
		}
		if c.libraryID() != "" {
			if _, err := c.library(); err != nil {
				return nil, err
			}
		}
		var page struct {
			Entries []access.Audit `json:"entries"`
			Next    string         `json:"next,omitempty"`
		}
		page.Entries, err = env.Table.Audits(c.Context(), c.libraryID(), since, query.Get("after"))
		if len(page.Entries) == store.AuditPageSize {
			page.Next = page.Entries[len(page.Entries)-1].ID
		}
		return page, err
	})
}
