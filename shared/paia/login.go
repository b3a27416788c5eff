package paia

import (
	"carrel/shared/internal/access"
	"carrel/shared/internal/fault"
	"carrel/shared/internal/function"
)

type loginResponse struct {
	Patron      string        `json:"patron"`
	AccessToken access.Secret `json:"access_token"`
	TokenType   string        `json:"token_type"`
	Scope       string        `json:"scope"`
	ExpiresIn   int           `json:"expires_in"`
}

// Login answers PAIA auth's login method.
func Login(env *function.Env) function.Handler {
	return method(env, func(c call) (any, error) {
		given, err := c.parameters()
		if err != nil {
			return nil, err
		}
		if given.Get("grant_type") != "password" {
			return nil, fault.New(fault.Invalid, "grant_type must be password")
		}
		scopes := access.GrantScopes(given.Get("scope"))
		if len(scopes) == 0 {
			return nil, fault.New(fault.Invalid, "none of the requested scopes can be granted")
		}
		secret, token, err := c.accounts.Login(c.Context(), c.library.ID, given.Get("username"), given.Get("password"), scopes)
		if err != nil {
			return nil, err
		}
		c.header.Set("X-OAuth-Scopes", token.Scopes.String())
		return loginResponse{
			Patron: token.Patron.InPath(), AccessToken: secret, TokenType: "Bearer",
			Scope: token.Scopes.String(), ExpiresIn: int(access.TokenLife.Seconds()),
		}, nil
	})
}
