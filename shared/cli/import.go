package cli

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"os"

	"github.com/spf13/cobra"

	"carrel/shared/internal/circulation"
	"carrel/shared/internal/importfile"
	"carrel/shared/internal/imports"
	"carrel/shared/internal/table"
)

// importer is one kind of import.
type importer[R any] struct {
	kind      string
	batchRows int
	read      func(file io.ReadSeeker, library *circulation.Library, sink importfile.Sink[R]) error

	library string
	dryRun  bool
}

func (a *app) importPatronsCommand() *cobra.Command {
	var order string
	command := importCommand(a, &importer[circulation.PatronRow]{
		kind: "patrons", batchRows: imports.MaxPatrons,
		read: func(file io.ReadSeeker, _ *circulation.Library, sink importfile.Sink[circulation.PatronRow]) error {
			return importfile.Patrons(file, table.DateOrder(order), sink)
		},
	})
	command.Short = "Create and update patrons from a table"
	command.Long = command.Short + ".\n\nColumns: id and name, and any of username, password, email, address, type, expires, note.\nKoha's patron columns work too."
	command.Flags().Var(oneOf(&order, string(table.DayFirst), string(table.MonthFirst)), "date-order", "how to read 03/04/2027: dmy or mdy")
	return command
}

func (a *app) importHoldingsCommand() *cobra.Command {
	command := importCommand(a, &importer[circulation.HoldingRow]{
		kind: "holdings", batchRows: imports.MaxHoldings,
		read: func(file io.ReadSeeker, library *circulation.Library, sink importfile.Sink[circulation.HoldingRow]) error {
			return importfile.Holdings(file, library.MARC, sink)
		},
	})
	command.Short = "Create and update copies from a table or from MARC"
	command.Long = command.Short + ".\n\nColumns: document and barcode, and any of title, author, isbn, call_number, volume,\nbranch, location, type, status."
	return command
}

func importCommand[R any](a *app, im *importer[R]) *cobra.Command {
	command := &cobra.Command{
		Use:     im.kind + " --library ID FILE",
		Example: fmt.Sprintf("  carrel import %[1]s --library north --dry-run %[1]s.csv", im.kind),
		Args:    cobra.ExactArgs(1),
		RunE:    does(func(ctx context.Context, args []string) error { return im.run(ctx, a, args[0]) }),
	}
	requiredFlag(command, &im.library, "library", "the library's id")
	command.Flags().BoolVar(&im.dryRun, "dry-run", false, "report what would happen, and change nothing")
	return command
}

func (im *importer[R]) run(ctx context.Context, a *app, path string) error {
	file, size, err := openSized(path)
	if err != nil {
		return err
	}
	defer file.Close()
	stack, err := a.connect()
	if err != nil {
		return err
	}
	var library circulation.Library
	if err := stack.callAgain(ctx, http.MethodGet, libraryPath(im.library), nil, &library); err != nil {
		return err
	}

	bar := a.progress(size, im.kind)
	sink := &batcher[R]{
		limit: im.batchRows, warned: map[string]bool{},
		tell: func(line string) {
			_ = bar.Clear()
			a.tell("%s", line)
		},
		send: func(rows []rawRow) (report imports.Report, err error) {
			batch := imports.Batch[rawRow]{Rows: rows, DryRun: im.dryRun}
			err = stack.callAgain(ctx, http.MethodPost, libraryPath(im.library)+"/imports/"+im.kind, batch, &report)
			position, _ := file.Seek(0, io.SeekCurrent)
			_ = bar.Set64(position)
			return report, err
		},
	}
	if err = im.read(file, &library, sink); err == nil {
		err = sink.flush()
	}
	_ = bar.Finish()
	if sink.WeakPasswords > 0 {
		sink.say(fmt.Sprintf("weak passwords: %d; block_weak_passwords in the library file stops them from working until they are reset", sink.WeakPasswords))
	}
	if err != nil && sink.Counts == (imports.Counts{}) {
		sink.listRejections()
		return fmt.Errorf("%s: %w", path, err)
	}
	if printErr := im.printResult(a, sink.importResult); printErr != nil {
		return printErr
	}
	switch {
	case err != nil:
		return fmt.Errorf("%s: the import stopped part-way, and can be repeated: %w", path, err)
	case sink.Rejected > 0:
		return fmt.Errorf("%s: %d rejected, for the causes above", path, sink.Rejected)
	}
	return nil
}

func (im *importer[R]) printResult(a *app, result importResult) error {
	note := ""
	if im.dryRun {
		note = " (dry run: nothing was changed)"
	}
	return a.print(result, "%d created, %d updated, %d unchanged, %d rejected%s",
		result.Created, result.Updated, result.Unchanged, result.Rejected, note)
}

// openSized opens a file that can be read twice, and in any order.
func openSized(path string) (*os.File, int64, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, 0, err
	}
	if !info.Mode().IsRegular() {
		return nil, 0, fmt.Errorf("%s is a folder or a pipe, not a file", path)
	}
	file, err := os.Open(path) //nolint:gosec // the user's own file
	return file, info.Size(), err
}
