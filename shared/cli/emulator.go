package cli

import (
	"context"
	"errors"
	"net/url"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"carrel"
	"carrel/shared/internal/local"
	"carrel/shared/internal/sam"
	"carrel/shared/internal/text"
)

func (a *app) emulatorSetupCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "setup",
		Short:   "Create the template's table and bucket, and a staff key, at AWS_ENDPOINT_URL",
		Example: "  AWS_ENDPOINT_URL=http://127.0.0.1:4566 carrel emulator setup",
		Args:    cobra.NoArgs,
		RunE: does(func(ctx context.Context, _ []string) error {
			return a.setUpEmulator(ctx, os.Getenv("AWS_ENDPOINT_URL"))
		}),
	}
}

func (a *app) setUpEmulator(ctx context.Context, endpoint string) error {
	if parsed, _ := url.Parse(endpoint); !text.IsWebURL(endpoint) || strings.HasSuffix(parsed.Hostname(), ".amazonaws.com") {
		return errors.New("set AWS_ENDPOINT_URL to the address of LocalStack or moto")
	}
	template, err := sam.Parse(carrel.Template, devStack, nil)
	if err != nil {
		return err
	}
	aws := local.Config(endpoint, local.EmulatorCredential, local.EmulatorCredential)
	if err := local.Provision(ctx, aws, template); err != nil {
		return err
	}
	key, err := bootstrapKey(ctx, aws, template.Table.TableName)
	if err != nil {
		return err
	}
	return a.print(map[string]any{"table": template.Table.TableName, "bucket": template.Bucket, "admin_key": key},
		"Table      %s\nBucket     %s\nStaff key  %s", template.Table.TableName, template.Bucket, key)
}
