package e2e

import (
	"net/http"
	"strings"
	"testing"
)

func TestStaffAPINeedsAStaffKey(t *testing.T) {
	t.Parallel()
	north := shared.newLibrary(t)
	keys := []string{"", "wrong", north.login("ada").token, shared.account(t, "provider").key}
	tried := 0
	for _, route := range shared.Template.Routes {
		if !strings.HasPrefix(route.Path, "/admin/") {
			continue
		}
		path := strings.NewReplacer("{library}", north.id, "{action}", "checkout", "{", "", "}", "").Replace(route.Path)
		for _, key := range keys {
			send(t, route.Method, shared.URL+path, `{"patron":"1001","item":"0001"}`, bearer(key)...).json(401).has(t, "error", "unauthenticated")
			tried++
		}
	}
	if tried == 0 {
		t.Fatal("the template has no staff routes")
	}
	shared.as(t, "wrong", "desk", "checkout", "--library", north.id, "--patron", "1001", "--item", "0001").failed("staff key")
	equal(t, "services", north.services("0001"), "presentation loan")
}

func TestLibraryPut(t *testing.T) {
	t.Parallel()
	north := shared.newLibrary(t)
	before := string(north.admin(http.MethodGet, "", "").is(http.StatusOK).body)

	north.put("  - {loan_dayz: 3}").failed("line 15", `unknown key "loan_dayz"`)
	north.put("  - {loan_days: -1, branch: moon}").failed("rules[3].loan_days", "rules[3].branch")
	north.put("closed: [caturday]").failed("caturday")
	contains(t, "malformed", north.admin(http.MethodPut, "", `{"name":`).json(400).text("message"), "not valid JSON")
	contains(t, "invalid", north.admin(http.MethodPut, "", `{"name":"N"}`).json(422).text("message"), "timezone", "currency", "branches")
	contains(t, "wrong type", north.admin(http.MethodPut, "", `{"branches":[{"pickup":"x"}]}`).json(422).text("message"), "pickup", "true or false")
	equal(t, "settings after the refusals", string(north.admin(http.MethodGet, "", "").body), before)

	shared.staff(t, "library", "put", writeFile(t, "library.json", before)).succeeded().has(t, "rules.0.fine_per_day", "0.20")
	north.put("  - {branch: harbour, loan_days: 0}").succeeded()
	equal(t, "services under the new rule", north.services("0002"), "presentation")
}

func TestUsageErrorsExitWithTwo(t *testing.T) {
	t.Parallel()
	for _, args := range [][]string{
		{"nonsense"}, {"desk"}, {"desk", "nonsense"}, {"desk", "checkin", "--item", "1"}, {"library", "put"},
		{"account", "add", "--role", "king", "--name", "N"}, {"dev", "--nonsense"},
	} {
		result := runCommand(t, nil, append(args, "--json")...).exited(2)
		equal(t, "standard output", result.stdout, "")
		contains(t, "standard error", result.stderr, "--help")
	}
	runCommand(t, nil, "desk", "checkin", "--library", "x", "--item", "1").failed("no stack found")
	runCommand(t, nil, "emulator", "setup").failed("AWS_ENDPOINT_URL")
}
