package cli

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"

	"github.com/spf13/cobra"
)

// deskResult has the fields of the desk's answers that the sentences use.
type deskResult struct {
	Item, About, Patron, Due, Next string
	BranchName                     string `json:"branch_name"`
	WasOnLoan                      bool   `json:"was_on_loan"`
}

func (r deskResult) copy() string {
	if r.About == "" {
		return r.Item
	}
	return fmt.Sprintf("%s (%s)", r.Item, r.About)
}

type deskRequest struct {
	Patron string `json:"patron,omitempty"`
	Item   string `json:"item"`
}

func (a *app) checkoutCommand() *cobra.Command {
	var request deskRequest
	command := a.deskCommand("checkout", &request, func(r deskResult) string {
		return fmt.Sprintf("Lent %s to %s, due %.10s.", r.copy(), r.Patron, r.Due)
	})
	command.Short = "Lend a copy"
	command.Example = "  carrel desk checkout --library north --patron 1001 --item N0001"
	requiredFlag(command, &request.Patron, "patron", "the patron's id")
	return command
}

func (a *app) checkinCommand() *cobra.Command {
	command := a.deskCommand("checkin", new(deskRequest), func(r deskResult) string {
		what := "Returned " + r.copy() + "."
		if !r.WasOnLoan {
			what = r.copy() + " was not on loan."
		}
		if r.Next == "staff" {
			return what + " It is marked damaged or withdrawn: do not shelve it."
		}
		return what + " Shelve it at " + r.BranchName + "."
	})
	command.Short = "Take a copy back, and say where it goes next"
	command.Example = "  carrel desk checkin --library north --item N0001"
	return command
}

func (a *app) deskCommand(action string, request *deskRequest, sentence func(deskResult) string) *cobra.Command {
	var library string
	command := &cobra.Command{Use: action, Args: cobra.NoArgs, RunE: does(func(ctx context.Context, _ []string) error {
		stack, err := a.connect()
		if err != nil {
			return err
		}
		var answer json.RawMessage
		if err := stack.call(ctx, http.MethodPost, libraryPath(library)+"/desk/"+action, request, &answer); err != nil {
			return err
		}
		var result deskResult
		if err := json.Unmarshal(answer, &result); err != nil {
			return err
		}
		return a.print(answer, "%s", sentence(result))
	})}
	requiredFlag(command, &library, "library", "the library's id")
	requiredFlag(command, &request.Item, "item", "the copy's barcode")
	return command
}
