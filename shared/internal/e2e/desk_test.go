package e2e

import (
	"net/http"
	"sync"
	"testing"
)

func TestDeskRefusalsSayWhyAndChangeNothing(t *testing.T) {
	t.Parallel()
	north := shared.newLibrary(t)
	north.checkout("1001", "0001").ok()
	for _, tc := range []struct {
		patron, item string
		status       int
		cause        string
	}{
		{"1002", "0001", 409, "on loan"},
		{"1001", "0001", 409, "already on loan to this patron"},
		{"1002", "0003", 409, "in the library only"},
		{"1002", "0005", 409, "lost"},
		{"1003", "0002", 409, "expired"},
		{"9", "0002", 404, `no patron "9"`},
		{"1002", "9", 404, `barcode "9"`},
		{"", "0002", 422, "patron"},
	} {
		contains(t, "cause", north.checkout(tc.patron, tc.item).json(tc.status).text("message"), tc.cause)
	}
	north.login("ben").items().has(t, "doc", "[]")
	equal(t, "loans", north.login("ada").items().each("doc", "item"), itemPrefix+"0001")
	equal(t, "services", north.services("0002"), "presentation loan")
	shared.staff(t, "desk", "checkout", "--library", north.id, "--patron", "1002", "--item", "0001").failed("on loan")

	north.checkin("0002").ok().has(t, "was_on_loan", "false", "next", "shelf", "branch", "harbour")
	north.checkin("0005").ok()
	equal(t, "a lost copy that turned up", north.services("0005"), "presentation loan")
}

func TestMirrorLibraryDoesNotLend(t *testing.T) {
	t.Parallel()
	contains(t, "cause", shared.newLibrary(t, "circulation: mirror").checkout("1001", "0001").json(409).text("message"), "another system")
}

func TestOneCopyIsLentOnce(t *testing.T) {
	t.Parallel()
	north := shared.newLibrary(t)
	statuses := make([]int, 12)
	var desks sync.WaitGroup
	for i := range statuses {
		desks.Go(func() { statuses[i] = north.checkout([]string{"1001", "1002"}[i%2], "0001").status })
	}
	desks.Wait()
	count := map[int]int{}
	for _, status := range statuses {
		count[status]++
	}
	equal(t, "lent", count[http.StatusOK], 1)
	equal(t, "refused", count[http.StatusConflict], len(statuses)-1)
	equal(t, "loans", len(north.login("ada").items().list("doc"))+len(north.login("ben").items().list("doc")), 1)
}
