package e2e

import (
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"testing"
)

// numbers is a query id of count numbers in a row.
func numbers(first, count int) string {
	ids := make([]string, count)
	for i := range ids {
		ids[i] = strconv.Itoa(first + i)
	}
	return strings.Join(ids, "|")
}

func TestDAIA(t *testing.T) {
	t.Parallel()
	north := shared.newLibrary(t)
	north.load("holdings", "document,barcode,volume\n\"a;b 50%/ü\",x/1,Vol. 2\n").counted(1, 0, 0, 0)
	base := north.daiaURL()

	t.Run("a copy's services follow its type and status", func(t *testing.T) {
		north.copy("0001").has(t, "label", "FIC SHE", "department.content", "Main Library", "storage.content", "Fiction", "unavailable", "")
		north.copy("0003").has(t, "available", `[{"service":"presentation"}]`, "unavailable", `[{"service":"loan"}]`)
		north.copy("0001").has(t, "available.1.href", docPrefix+"d1")
		north.copy("0005").has(t, "available", "", "unavailable", `[{"service":"presentation"},{"service":"loan"}]`)
		north.copy("x/1").has(t, "part", "narrower", "chronology.about", "Vol. 2")
	})
	t.Run("each kind of identifier is echoed", func(t *testing.T) {
		for _, id := range []string{"d1", "ppn:d1", "PPN:d1", docPrefix + "d1", itemPrefix + "0002"} {
			north.daia(id).has(t, "document.0.id", docPrefix+"d1", "document.0.requested", id)
		}
	})
	t.Run("odd characters survive the gateway and the URI", func(t *testing.T) {
		uri := docPrefix + "a;b%2050%25/%C3%BC"
		get(t, base+"?format=json&id=a;b+50%/%C3%BC").ok().has(t, "document.0.id", uri)
		north.daia(uri).has(t, "document.0.id", uri)
	})
	t.Run("several ids keep their order, and no document comes twice", func(t *testing.T) {
		answer := get(t, base+"?format=JSON&id=d2|none%7Cd1|ppn:d2&unknown=1").ok()
		equal(t, "requested", answer.each("document", "requested"), "d2 d1")
	})
	t.Run("an unknown id is an empty list", func(t *testing.T) {
		for _, id := range []string{"none", "", itemPrefix + "none", strings.Repeat("ü", 1000)} {
			north.daia(id).has(t, "document", "[]")
		}
	})
	t.Run("past 100 ids a link leads on", func(t *testing.T) {
		first := get(t, base+"?format=json&id="+url.QueryEscape(numbers(1, 99)+"|d2|d1"))
		equal(t, "first page", first.ok().each("document", "requested"), "d2")
		next, _, _ := strings.Cut(strings.TrimPrefix(first.header.Get("Link"), "<"), `>; rel="next"`)
		equal(t, "next page", get(t, next).ok().each("document", "requested"), "d1")
	})
	t.Run("a trailing slash, HEAD and JSONP work", func(t *testing.T) {
		get(t, base+"/?format=json&id=d1").ok().has(t, "document.0.requested", "d1")
		head := send(t, http.MethodHead, base+"?format=json&id=d1", "").is(http.StatusOK)
		equal(t, "version", head.header.Get("X-DAIA-Version"), "1.0.0")
		padded := get(t, base+"?format=json&id=d1&callback=angular.callbacks._0")
		contains(t, "JSONP", padded.header.Get("Content-Type")+string(padded.body), "application/javascript", "angular.callbacks._0({")
	})
	t.Run("errors follow the table", func(t *testing.T) {
		get(t, base+"?id=d1").json(422).has(t, "error", "invalid_request", "code", "422")
		get(t, base+"?id=d1&suppress_response_codes").ok().has(t, "code", "422")
		get(t, base+"?format=json&id=d1&callback=alert(1)").json(422).has(t, "error", "invalid_request")
		get(t, base+"-none?format=json&id=d1").json(404).has(t, "error", "not_found")
		get(t, base+"/more?format=json&id=d1").json(404).has(t, "error", "not_found")
	})
}

func TestDAIANamesNoPatron(t *testing.T) {
	t.Parallel()
	north := shared.emptyLibrary(t)
	north.load("patrons", "id,name\nsecret-card,Secret Reader\n").counted(1, 0, 0, 0)
	north.load("holdings", holdingsFile).counted(5, 0, 0, 0)
	north.checkout("secret-card", "0001").ok()
	if answer := get(t, north.daiaURL()+"?format=json&id=d1").is(http.StatusOK); strings.Contains(strings.ToLower(string(answer.body)), "secret") {
		t.Errorf("DAIA names the borrower: %s", answer.body)
	}
}
