package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

func requiredFlag(command *cobra.Command, value *string, name, usage string) {
	command.Flags().Var(&checkedFlag{value, func(s string) error {
		if s == "" {
			return errors.New("it cannot be empty")
		}
		return nil
	}}, name, usage)
	_ = command.MarkFlagRequired(name) // it fails only for a flag that does not exist
}

// checkedFlag makes a wrong value a usage error.
type checkedFlag struct {
	value *string
	check func(string) error
}

func oneOf(value *string, choices ...string) *checkedFlag {
	return &checkedFlag{value, func(s string) error {
		if slices.Contains(choices, s) {
			return nil
		}
		return fmt.Errorf("it must be %s", strings.Join(choices, " or "))
	}}
}

func (f *checkedFlag) String() string { return *f.value }
func (f *checkedFlag) Type() string   { return "string" }

func (f *checkedFlag) Set(s string) error {
	*f.value = s
	return f.check(s)
}
