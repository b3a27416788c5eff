package e2e

import (
	"net/http"
	"strings"
	"testing"
)

const allScopes = "read_patron read_fees read_items write_items read_notifications delete_notifications update_patron change_password reset_password"

// paiaRoutes gives the method and URL of each PAIA route, for the patron 1001.
func (l library) paiaRoutes() (routes [][2]string) {
	for _, route := range l.stack.Template.Routes {
		if strings.HasPrefix(route.Path, "/paia/") {
			routes = append(routes, [2]string{route.Method, l.stack.URL + strings.NewReplacer("{library}", l.id, "{patron}", "1001", "{id}", "1").Replace(route.Path)})
		}
	}
	if len(routes) < 14 {
		l.t.Fatalf("the template has only %d PAIA routes", len(routes))
	}
	return routes
}

func checkPAIAHeaders(t *testing.T, what string, answer reply) {
	t.Helper()
	for name, want := range map[string]string{
		"X-PAIA-Version": "1.4.0", "Content-Type": "application/json; charset=utf-8", "Content-Language": "en", "Access-Control-Allow-Origin": "*",
		"Access-Control-Expose-Headers": "X-OAuth-Scopes, X-Accepted-OAuth-Scopes", "Cache-Control": "no-store",
	} {
		equal(t, what+": "+name, answer.header.Get(name), want)
	}
	if answer.header["X-Oauth-Scopes"] == nil || answer.header["X-Accepted-Oauth-Scopes"] == nil {
		t.Errorf("%s lacks a header for scopes", what)
	}
	if answer.status >= 400 {
		contains(t, what+": challenge", answer.header.Get("WWW-Authenticate"), "Bearer")
	}
}

func TestEveryPAIARouteKeepsTheProtocol(t *testing.T) {
	t.Parallel()
	north := shared.newLibrary(t)
	for _, route := range append(north.paiaRoutes(), [2]string{http.MethodGet, north.paiaURL("core/1001/none")}, [2]string{http.MethodGet, north.paiaURL("auth/none")}) {
		method, url := route[0], route[1]
		answer := send(t, method, url, "{}")
		checkPAIAHeaders(t, method+" "+url, answer)
		switch {
		case strings.HasSuffix(url, "/none"):
			answer.json(404).has(t, "error", "not_found")
			continue
		case strings.HasSuffix(url, "/login"):
			answer.json(422).has(t, "error", "invalid_request", "code", "")
		case method == http.MethodHead:
			answer.empty(401)
			continue
		case strings.Contains(url, "/auth/"):
			answer.json(401).has(t, "error", "invalid_grant", "code", "")
		default:
			answer.json(401).has(t, "error", "invalid_grant", "code", "401")
			send(t, method, url+"?suppress_response_codes", "{}").ok().has(t, "error", "invalid_grant", "code", "401")
		}

		padded := send(t, method, url+"?callback=cb_1&suppress_response_codes=1", "{}").is(http.StatusOK)
		contains(t, "JSONP", padded.header.Get("Content-Type")+string(padded.body), "application/javascript", `cb_1({"error":`)
		send(t, method, url+"?callback=a.b", "{}").json(422).has(t, "error", "invalid_request")

		preflight := send(t, http.MethodOptions, url, "").is(http.StatusOK)
		checkPAIAHeaders(t, "OPTIONS "+url, preflight)
		contains(t, "preflight", preflight.header.Get("Access-Control-Allow-Methods")+preflight.header.Get("Access-Control-Allow-Headers"),
			method, "Content-Type", "Authorization", "Accept-Language")
		wrong := send(t, http.MethodPut, url, "")
		checkPAIAHeaders(t, "PUT "+url, wrong)
		wrong.json(405).has(t, "error", "invalid_request")
		contains(t, "Allow", wrong.header.Get("Allow"), method, "OPTIONS")
	}
}

func TestEveryPAIARouteHoldsTheTokenToItsPatronAndScope(t *testing.T) {
	t.Parallel()
	north, south := shared.newLibrary(t), shared.newLibrary(t)
	ended := north.login("ada", "scope", allScopes)
	north.do("patrons/set", "patron", "1001", "password", password).ok()
	tokens := map[string]struct {
		token string
		error string
	}{
		"another patron's":  {north.login("ben", "scope", allScopes).token, "insufficient_scope"},
		"another library's": {south.login("ada", "scope", allScopes).token, "invalid_grant"},
		"an ended one":      {ended.token, "invalid_grant"},
		"one without scope": {north.login("ada", "scope", "read_availability").token, "insufficient_scope"},
		"one for a reset":   {north.tryLogin("1001", "", "scope", "reset_password").ok().text("access_token"), "insufficient_scope"},
	}
	const body = `{"patron":"1001","name":"N","old_password":"x","new_password":"y","doc":[{"item":"x:y"}]}`
	for name, tc := range tokens {
		for _, route := range north.paiaRoutes() {
			own := name == "one for a reset" && strings.HasSuffix(route[1], "/reset") || name == "one without scope" && strings.HasSuffix(route[1], "/logout")
			if !own && route[0] != http.MethodHead && !strings.HasSuffix(route[1], "/login") {
				answer := send(t, route[0], route[1]+"?patron=1001", body, bearer(tc.token)...)
				equal(t, name+" at "+route[0]+" "+route[1], parse(t, answer.body).text("error"), tc.error)
			}
		}
	}
}

func TestPAIARequestErrors(t *testing.T) {
	t.Parallel()
	ada := shared.newLibrary(t).login("ada")
	for body, status := range map[string]int{
		``: 400, `{"doc":`: 400, `{"doc":[]}`: 422, `{}`: 422, `{"doc":{}}`: 422, `{"doc":[{}]}`: 422, `{"doc":[{"item":"no uri"}]}`: 422,
		`{"doc":[{"item":"x:y","confirm":7}]}`: 422, `{"doc":[` + strings.Repeat(`{"item":"x:y"},`, 1000) + `{"item":"x:y"}]}`: 422,
	} {
		ada.core(http.MethodPost, "/request", body).json(status).has(t, "error", "invalid_request")
	}
	ada.core(http.MethodPost, "/request", "<doc/>", "Content-Type", "text/xml").json(400).has(t, "error", "invalid_request")
	ada.core(http.MethodGet, "/items", "", "Content-Type", "text/xml").ok() // as BibApp sends it
	ada.core(http.MethodHead, "/items", "").empty(http.StatusOK)
}

func TestLanguages(t *testing.T) {
	t.Parallel()
	north := shared.newLibrary(t, "language: de")
	ada := north.login("ada")
	for accepted, want := range map[string][2]string{"": {"de", "Exemplar"}, "en-GB": {"en", "copy"}, "fr, de;q=0.5": {"de", "Exemplar"}} {
		answer := ada.core(http.MethodPost, "/request", `{"doc":[{"item":"`+itemPrefix+`0003"}]}`, "Accept-Language", accepted)
		equal(t, "language", answer.header.Get("Content-Language"), want[0])
		contains(t, "error", answer.ok().text("doc.0.error"), want[1])
	}
	contains(t, "error", north.tryLogin("ada", "wrong").json(403).text("error_description"), "Passwort")
	contains(t, "error", get(t, north.paiaURL("none"), "Accept-Language", "de").json(404).text("error_description"), "nichts")
}
