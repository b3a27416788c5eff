package cli

import (
	"context"
	"time"

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/config"
	"github.com/spf13/cobra"

	"carrel/shared/internal/access"
	"carrel/shared/internal/accounts"
	"carrel/shared/internal/store"
)

func (a *app) keyBootstrapCommand() *cobra.Command {
	var table string
	command := &cobra.Command{
		Use:   "bootstrap --table NAME",
		Short: "Issue a deployed stack's first staff key, with your AWS credentials",
		Long: "Write an administrator's key straight into a stack's table, with the AWS credentials and\n" +
			"region of this shell. The stack's output TableName has the name.",
		Example: "  carrel key bootstrap --table carrel-Table-1A2B3C",
		Args:    cobra.NoArgs,
		RunE: does(func(ctx context.Context, _ []string) error {
			aws, err := config.LoadDefaultConfig(ctx)
			if err != nil {
				return err
			}
			key, err := bootstrapKey(ctx, aws, table)
			if err != nil {
				return err
			}
			return a.print(map[string]any{"admin_key": key}, "Staff key: %s\nIt cannot be shown again.", key)
		}),
	}
	requiredFlag(command, &table, "table", "the DynamoDB table")
	return command
}

func bootstrapKey(ctx context.Context, aws aws.Config, table string) (access.Secret, error) {
	return accounts.Service{Table: store.Open(aws, table, 0), Now: time.Now()}.Bootstrap(ctx, "bootstrap")
}
