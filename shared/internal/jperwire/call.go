package jperwire

import (
	"cmp"
	"net/http"
	"slices"

	"carrel/shared/internal/access"
	"carrel/shared/internal/accounts"
	"carrel/shared/internal/deposits"
	"carrel/shared/internal/function"
	"carrel/shared/internal/routing"
	"carrel/shared/internal/web"
)

// Call is one request from a caller who may make it.
type Call struct {
	*http.Request
	Writer   http.ResponseWriter
	Caller   routing.Caller
	Deposits deposits.Service
}

// Method lets only the roles through, or without roles anyone whose key, if
// they give one, is not wrong.
func Method(env *function.Env, answer func(Call) error, roles ...routing.Role) function.Handler {
	service := deposits.New(env)
	return function.HTTP(env, Protocol(), func(w http.ResponseWriter, r *http.Request) error {
		query := r.URL.Query()
		key := cmp.Or(access.Secret(query.Get("api_key")), access.Secret(query.Get("API_KEY")), web.Bearer(r))
		caller, err := accounts.Service{Table: env.Table, Now: env.Now()}.Caller(r.Context(), key)
		if err != nil {
			return err
		}
		if len(roles) > 0 && !slices.Contains(roles, caller.Role) {
			return accounts.ErrBadAPIKey
		}
		return answer(Call{r, w, caller, service})
	})
}

// ID is the upload or notification in the path.
func (c Call) ID() routing.DepositID { return routing.DepositID(c.PathValue("id")) }

// Reply writes the answer. One that is too large for Lambda is never shortened,
// since a poller would lose articles: the client is sent to the bucket for it.
func (c Call) Reply(status int, value any) error {
	contentType, body := callbacks.Encode(c.Request, value)
	if web.FitsLambda(body) {
		web.Write(c.Writer, status, contentType, body)
		return nil
	}
	url, err := c.Deposits.Bucket.PutAnswer(c.Context(), contentType, body)
	if err == nil {
		web.Redirect(c.Writer, http.StatusSeeOther, url)
	}
	return err
}
