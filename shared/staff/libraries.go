package staff

import (
	"cmp"
	"net/http"

	"carrel/shared/internal/access"
	"carrel/shared/internal/circulation"
	"carrel/shared/internal/fault"
	"carrel/shared/internal/function"
)

// Libraries shows a library's settings, and creates or replaces them.
func Libraries(env *function.Env) function.Handler {
	return resource(env, func(c call) (any, error) {
		if c.Method == http.MethodGet {
			return c.library()
		}
		if c.key.Role != access.Admin {
			return nil, errRole
		}
		library := new(circulation.Library)
		if err := c.read(library); err != nil {
			return nil, err
		}
		if library.ID = cmp.Or(library.ID, c.libraryID()); library.ID != c.libraryID() {
			return nil, fault.New(fault.Invalid, "id: %q is not the library in the URL", library.ID)
		}
		if err := library.Check(); err != nil {
			return nil, err
		}
		isNew, err := env.Table.PutLibrary(c.Context(), library, c.key.Did("put library", library.ID, c.now, ""))
		if isNew {
			return created{library}, err
		}
		return library, err
	}, access.DeskRole, access.Importer)
}
