package cli

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"carrel/shared/internal/deposits"
	"carrel/shared/internal/jperwire"
	"carrel/shared/internal/routing"
	"carrel/shared/internal/textfile"
	"carrel/shared/internal/web"
)

const (
	parallelParts = 4
	uploadsPath   = jperwire.Base + "/uploads"
)

type uploadPlan struct {
	ID       string          `json:"id"`
	PartSize int64           `json:"part_size"`
	Parts    []deposits.Part `json:"parts"`
}

type depositResult struct {
	ID       string `json:"id"`
	Location string `json:"location"`
}

func (a *app) depositCommand() *cobra.Command {
	var metadataPath string
	command := &cobra.Command{
		Use:     "deposit [--metadata FILE] PACKAGE",
		Short:   "Send a zip with a JATS article to the router, as a publisher",
		Example: "  CARREL_KEY=router_... carrel deposit article.zip",
		Args:    cobra.ExactArgs(1),
		RunE: does(func(ctx context.Context, args []string) error {
			metadata, err := readMetadata(metadataPath)
			if err != nil {
				return err
			}
			result, err := a.deposit(ctx, args[0], metadata)
			if err != nil {
				return err
			}
			return a.print(result, "Deposited as %s: %s", result.ID, result.Location)
		}),
	}
	command.Flags().StringVar(&metadataPath, "metadata", "", "a JSON file in the Incoming Data Model; it wins over the package's XML")
	return command
}

// readMetadata finds a mistake before a large package has been sent.
func readMetadata(path string) (json.RawMessage, error) {
	if path == "" {
		return json.RawMessage("{}"), nil
	}
	file, err := os.Open(path) //nolint:gosec // the user's own file
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := io.ReadAll(textfile.Decode(file))
	var incoming routing.Incoming
	if err == nil {
		err = cmp.Or(web.DecodeJSON(data, &incoming, web.IgnoreUnknown), incoming.Check())
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return data, nil
}

func (a *app) deposit(ctx context.Context, path string, metadata json.RawMessage) (result depositResult, err error) {
	file, size, err := openSized(path)
	if err != nil {
		return result, err
	}
	defer file.Close()
	stack, err := a.connect()
	if err != nil {
		return result, err
	}
	var plan uploadPlan
	if err := stack.callAgain(ctx, http.MethodPost, uploadsPath, map[string]int64{"size": size}, &plan); err != nil {
		return result, fmt.Errorf("%s: %w", path, err)
	}
	upload := uploadsPath + "/" + plan.ID

	bar := a.progress(size, "upload")
	err = sendParts(ctx, stack, upload, &plan, io.NewSectionReader(file, 0, size), func(sent int64) { _ = bar.Add64(sent) })
	_ = bar.Finish()
	if err == nil {
		err = stack.callAgain(ctx, http.MethodPost, upload+"/complete", metadata, &result)
	}
	if err == nil {
		return result, nil
	}
	if _, unknown := errors.AsType[temporary](err); unknown {
		return result, fmt.Errorf("%s: %w (if it did arrive, it is notification %s)", path, err, plan.ID)
	}
	cleanup, cancel := context.WithTimeout(context.WithoutCancel(ctx), 5*time.Second)
	defer cancel()
	_ = stack.call(cleanup, http.MethodDelete, upload, nil, nil) // otherwise it expires
	return result, fmt.Errorf("%s: %w", path, err)
}

// sendParts asks for fresh URLs after a failure, for as long as parts get through.
func sendParts(ctx context.Context, stack client, upload string, plan *uploadPlan, file *io.SectionReader, sent func(int64)) error {
	for {
		var group errgroup.Group
		group.SetLimit(parallelParts)
		for _, part := range plan.Parts {
			offset := int64(part.Number-1) * plan.PartSize
			length := min(plan.PartSize, file.Size()-offset)
			group.Go(func() error {
				err := persist(ctx, func() error { return putPart(ctx, part.URL, io.NewSectionReader(file, offset, length)) })
				if err == nil {
					sent(length)
				}
				return err
			})
		}
		failed, missing := group.Wait(), len(plan.Parts)
		if failed == nil {
			return nil
		}
		if err := stack.callAgain(ctx, http.MethodGet, upload, nil, plan); err != nil || len(plan.Parts) == missing {
			return failed
		}
	}
}

func putPart(ctx context.Context, url string, part *io.SectionReader) error {
	request, err := http.NewRequestWithContext(ctx, http.MethodPut, url, part)
	if err != nil {
		return err
	}
	request.ContentLength = part.Size()
	_, err = send(request)
	return err
}
