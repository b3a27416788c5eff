package paia

import (
	"cmp"

	"carrel/shared/internal/access"
	"carrel/shared/internal/circulation"
	"carrel/shared/internal/function"
	"carrel/shared/internal/paiawire"
)

// Change answers PAIA auth's change method.
func Change(env *function.Env) function.Handler {
	return paiawire.Method(env, func(c paiawire.Call) (any, error) {
		given, err := c.Parameters()
		if err != nil {
			return nil, err
		}
		session, err := c.AuthSession(given, access.ChangePassword)
		if err == nil {
			err = given.Require("old_password", "new_password")
		}
		if err != nil {
			return nil, err
		}
		// VuFind wants back the very string that it sent.
		answer := patronResponse{cmp.Or(given.Get("patron"), circulation.InPath(session.Patron))}
		return answer, c.Accounts.ChangePassword(c.Context(), session, given.Get("old_password"), given.Get("new_password"))
	})
}
