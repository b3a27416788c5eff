package e2e

import (
	"net/http"
	"testing"
)

func TestUnroutedRequestsGetTheirProtocolsAnswer(t *testing.T) {
	t.Parallel()
	wrong := post(t, shared.URL+"/daia/north", "")
	wrong.json(405).has(t, "error", "invalid_request", "code", "405")
	equal(t, "Allow", wrong.header.Get("Allow"), "GET, HEAD, OPTIONS")

	send(t, http.MethodPut, shared.URL+"/paia/north/auth/login", "").json(405).has(t, "error", "invalid_request", "code", "")
	unknown := get(t, shared.URL+"/paia/north/core/1/nothing/here")
	unknown.json(404).has(t, "error", "not_found", "code", "404")
	equal(t, "version", unknown.header.Get("X-PAIA-Version"), "1.4.0")

	get(t, shared.URL+"/api/v1/nothing").empty(404)
	get(t, shared.URL+"/admin/v1/nothing").json(404).has(t, "error", "not_found")
	get(t, shared.URL+"/").json(404).has(t, "error", "not_found")

	for _, path := range []string{"/daia/north", "/daia/north/", "/paia/north/core/1/items", "/paia/north/auth/login"} {
		preflight := send(t, http.MethodOptions, shared.URL+path, "").is(http.StatusOK).header
		equal(t, "origin", preflight.Get("Access-Control-Allow-Origin"), "*")
		contains(t, "headers", preflight.Get("Access-Control-Allow-Headers"), "Content-Type", "Authorization", "Accept-Language")
		contains(t, "methods", preflight.Get("Access-Control-Allow-Methods"), "GET")
	}

	slashed := get(t, shared.URL+"/api/v1/routed/?since=2020-01-01", "X-Forwarded-Host", "elsewhere.example").is(http.StatusPermanentRedirect)
	equal(t, "Location", slashed.header.Get("Location"), shared.URL+"/api/v1/routed?since=2020-01-01")
}
