package staff

import (
	"context"

	"carrel/shared/internal/access"
	"carrel/shared/internal/function"
	"carrel/shared/internal/imports"
)

// Imports loads one batch of rows. The client reads the file, so that its size
// is not bound by Lambda's limits.
func Imports(env *function.Env) function.Handler {
	return resource(env, func(c call) (any, error) {
		service, err := c.lending()
		if err != nil {
			return nil, err
		}
		importer := imports.Importer{Service: service}
		switch c.PathValue("kind") {
		case "patrons":
			return loadBatch(c, importer.Patrons)
		case "holdings":
			return loadBatch(c, importer.Holdings)
		}
		return nil, errNoRoute
	}, access.Importer)
}

func loadBatch[R any](c call, load func(context.Context, imports.Batch[R]) (imports.Report, error)) (any, error) {
	var batch imports.Batch[R]
	if err := c.read(&batch); err != nil {
		return nil, err
	}
	return load(c.Context(), batch)
}
