package staff

import (
	"carrel/shared/internal/access"
	"carrel/shared/internal/function"
	"carrel/shared/internal/routing"
)

// Accounts makes the router's accounts for publishers and repositories.
func Accounts(env *function.Env) function.Handler {
	return resource(env, func(c call) (any, error) {
		var request struct {
			Role routing.Role `json:"role"`
			Name string       `json:"name"`
		}
		if err := c.read(&request); err != nil {
			return nil, err
		}
		account, key, err := c.accounts().AddRouterAccount(c.Context(), c.key, request.Role, request.Name)
		return created{struct {
			routing.Account
			APIKey access.Secret `json:"api_key"`
		}{account, key}}, err
	})
}
