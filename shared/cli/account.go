package cli

import (
	"context"
	"net/http"

	"github.com/spf13/cobra"

	"carrel/shared/internal/routing"
)

type newAccount struct {
	ID     string `json:"id"`
	Role   string `json:"role"`
	Name   string `json:"name"`
	APIKey string `json:"api_key"`
}

func (a *app) accountAddCommand() *cobra.Command {
	var role, name string
	command := &cobra.Command{
		Use:     "add --role provider|repository --name NAME",
		Short:   "Make an account for a publisher or a repository",
		Example: `  carrel account add --role repository --name "University of Northfield"`,
		Args:    cobra.NoArgs,
		RunE: does(func(ctx context.Context, _ []string) error {
			stack, err := a.connect()
			if err != nil {
				return err
			}
			var account newAccount
			if err := stack.call(ctx, http.MethodPost, "/admin/v1/accounts", map[string]string{"role": role, "name": name}, &account); err != nil {
				return err
			}
			return a.print(account, "Added the %s %s.\n  id       %s\n  API key  %s\nThe key cannot be shown again.",
				account.Role, account.Name, account.ID, account.APIKey)
		}),
	}
	command.Flags().Var(oneOf(&role, string(routing.Provider), string(routing.Repository)), "role", "provider (a publisher) or repository")
	_ = command.MarkFlagRequired("role")
	requiredFlag(command, &name, "name", "the name that staff see")
	return command
}
