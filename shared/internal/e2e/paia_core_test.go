package e2e

import (
	"net/http"
	"strings"
	"testing"
)

const (
	storageCondition = "http://purl.org/ontology/paia#StorageCondition"
	feeCondition     = "http://purl.org/ontology/paia#FeeCondition"
	documentService  = "http://purl.org/ontology/dso#DocumentService"
)

func (l library) branchURI(id string) string { return l.daiaURL() + "/branch/" + id }

// condition is one setting: its type has dots, so it cannot be in a path.
func (n tree) condition(conditionType string) tree {
	settings, _ := n.at("condition").root.(map[string]any)
	return tree{settings[conditionType]}
}

func TestPatron(t *testing.T) {
	t.Parallel()
	north := shared.newLibrary(t)
	north.load("patrons", "id,name,address,note\n1002,Ben Okafor,Quay 1,Welcome\n").counted(0, 1, 0, 0)
	north.login("ben").get("").has(t, "name", "Ben Okafor", "address", "Quay 1", "note", "Welcome", "status", "0", "email", "",
		"expires", "2999-12-31", "type", `["http://north.example.org/patron-type/student"]`)
	north.client()("1003").get("").has(t, "status", "2", "expires", "2020-12-31")
}

func TestUpdatePatron(t *testing.T) {
	t.Parallel()
	north := shared.newLibrary(t)
	whole, narrow := north.login("ada", "scope", "update_patron read_patron"), north.login("ada", "scope", "update_patron_address")
	north.login("ada").core(http.MethodPatch, "", `{"address":"x"}`).json(403).has(t, "error", "insufficient_scope")
	narrow.core(http.MethodPatch, "", `{"address":"x","name":"Y"}`).json(403).has(t, "error", "insufficient_scope")
	for _, body := range []string{`{}`, `{"address":"x","email":"no mail"}`, `{"name":""}`, `{"name":7}`, `{"email":"a@b.c\r\nBcc: d@e.f"}`} {
		whole.core(http.MethodPatch, "", body).json(422).has(t, "error", "invalid_request")
	}
	whole.get("").has(t, "address", "", "name", "Lindqvist, Ada")

	narrow.core(http.MethodPatch, "", "address=K%F6ln", "Content-Type", "application/x-www-form-urlencoded; charset=ISO-8859-1").ok().has(t, "address", "Köln")
	whole.core(http.MethodPatch, "", `{"name":"Ada Moreau","status":1}`).ok().has(t, "name", "Ada Moreau", "address", "Köln", "status", "0")

	north.load("patrons", patronsFile).counted(0, 0, 3, 0)
	whole.get("").has(t, "name", "Ada Moreau")
	north.load("patrons", "id,name\n1001,Ada Berg\n").counted(0, 1, 0, 0)
	whole.get("").has(t, "name", "Ada Berg")
}

func TestRequestTravelsToItsPatron(t *testing.T) {
	t.Parallel()
	north := shared.newLibrary(t)
	ada, ben := north.login("ada"), north.login("ben")

	ada.act("request", "0001", `"comment":"for Monday"`, `"storageid":"`+north.branchURI("harbour")+`"`).has(t,
		"status", "2", "item", itemPrefix+"0001", "edition", docPrefix+"d1", "requested", itemPrefix+"0001", "error", "", "comment", "for Monday",
		"storage", "Harbour Branch", "storageid", north.branchURI("harbour"), "cancancel", "true", "canrenew", "false", "label", "FIC SHE")
	waiting := ben.act("request", "0001")
	waiting.has(t, "status", "1", "queue", "1", "storage", "Main Library")
	contains(t, "expected", waiting.text("endtime"), "T23:59:59+0")
	north.copy("0001").has(t, "available", "", "unavailable.1.queue", "1", "unavailable.1.href", docPrefix+"d1")
	contains(t, "list", north.run("desk", "list", "fetch").exited(0).stdout, "0001", "FIC SHE", "1001", "harbour")

	contains(t, "check-in", north.run("desk", "checkin", "--item", "0001").exited(0).stdout, "Send it to Harbour Branch")
	north.admin(http.MethodGet, "/lists/transit?branch=harbour", "").ok().has(t, "copies.0.item", "0001")
	north.admin(http.MethodGet, "/lists/fetch", "").ok().has(t, "copies", "[]")
	ada.get("/notifications").has(t, "notification", "[]")
	contains(t, "check-in", north.run("desk", "checkin", "--item", "0001", "--branch", "harbour").exited(0).stdout, "Hold for pickup at Harbour Branch, for 1001")
	ada.items().at("doc.0").has(t, "status", "4", "comment", "for Monday")
	notice := ada.get("/notifications").at("notification.0")
	notice.has(t, "item", itemPrefix+"0001", "url", docPrefix+"d1")
	contains(t, "notice", notice.text("about"), "Frankenstein", "Harbour Branch")

	contains(t, "cause", north.checkout("1002", "0001").json(409).text("message"), "held for another")
	north.checkout("1001", "0001").ok()
	equal(t, "statuses", ada.items().each("doc", "status"), "3")
	ada.items().at("doc.0").has(t, "canrenew", "false", "queue", "1", "cancancel", "false")
	ada.act("renew", "0001").has(t, "status", "3", "renewals", "0", "error", "another patron is waiting for this copy")
	ada.act("cancel", "0001").has(t, "status", "3", "error", "a loan cannot be cancelled; return the copy")

	ben.act("cancel", "0001").has(t, "status", "0", "error", "")
	ben.items().has(t, "doc", "[]")
	ada.act("renew", "0001", `"comment":"still reading"`).has(t, "status", "3", "renewals", "1", "error", "", "canrenew", "true", "duedate", "")
	ada.act("renew", "0001").has(t, "renewals", "2", "canrenew", "false", "comment", "still reading")
	ada.act("renew", "0001").has(t, "renewals", "2", "error", "the loan cannot be renewed any more")
}

func TestRequestForAnEdition(t *testing.T) {
	t.Parallel()
	north := shared.newLibrary(t, "duedate: true")
	ada := north.login("ada")
	due := north.checkout("1002", "0001").ok().text("due")
	north.do("desk/checkout", "patron", "1002", "item", "0002", "due", "2099-01-01").ok()

	ada.core(http.MethodPost, "/request", `{"doc":[{"edition":"`+docPrefix+`d1","storage":"harbour branch"}]}`).ok().at("doc.0").has(t,
		"status", "1", "requested", docPrefix+"d1", "item", itemPrefix+"0001", "endtime", due, "duedate", due[:10], "storage", "Harbour Branch")
	ada.act("request", "0002").has(t, "status", "1", "error", "it has already been requested by this patron")
	north.checkin("0002").ok().has(t, "next", "pickup", "patron", "1001")
	ada.items().at("doc.0").has(t, "status", "4", "item", itemPrefix+"0002", "requested", docPrefix+"d1")

	ada.act("cancel", "0002").has(t, "status", "0", "error", "") // by item, as VuFind does
	north.admin(http.MethodGet, "/lists/expired", "").ok().has(t, "copies.0.item", "0002")
}

func TestDocumentErrorsAreNoRequestErrors(t *testing.T) {
	t.Parallel()
	north := shared.newLibrary(t)
	ada := north.login("ada")
	uris := []string{"http://elsewhere.example/1", itemPrefix + "none", itemPrefix + "0003", itemPrefix + "0005", itemPrefix + "0004", itemPrefix + "0004"}
	body := `{"doc":[{"item":"` + strings.Join(uris, `"},{"status":1,"edition":"x:ignored","item":"`) + `"}]}`
	for _, tc := range [][3]string{{"request", "0 0 5 5 2", ""}, {"renew", "0 0 0 0 2", "it is not on loan to this patron"}, {"cancel", "0 0 0 0 0", ""}} {
		answer := ada.core(http.MethodPost, "/"+tc[0], body).ok()
		equal(t, tc[0], answer.each("doc", "item"), strings.Join(uris[:5], " "))
		equal(t, tc[0], answer.each("doc", "status"), tc[1])
		answer.has(t, "doc.4.error", tc[2])
		for _, doc := range answer.list("doc")[:4] {
			if doc.text("error") == "" {
				t.Errorf("%s of %s has no error", tc[0], doc.text("item"))
			}
		}
	}
	north.checkout("1001", "0004").ok()
	ada.core(http.MethodPost, "/renew", body).ok().has(t, "doc.3.renewals", "0", "doc.4.renewals", "1")
	north.client()("1003").act("request", "0001").has(t, "status", "5", "error", "the library card has expired")

	mirror := shared.newLibrary(t, "circulation: mirror")
	contains(t, "error", mirror.login("ada").act("request", "0001").text("error"), "another system", "http://north.example.org/")
	mirror.copy("0001").has(t, "available.1.href", "")
}

func TestFormEncodedBodies(t *testing.T) {
	t.Parallel()
	north := shared.newLibrary(t)
	ada := north.login("ada")
	form := func(method string, pairs ...string) tree {
		return postForm(t, north.paiaURL("core/1001/"+method+"?access_token="+ada.token), pairs...).ok()
	}
	requested := form("request", "doc[0][item]", itemPrefix+"0001", "doc[0][confirm]["+storageCondition+"][]", north.branchURI("harbour"),
		"doc.1.edition", docPrefix+"d3", "doc.1.comment", "a;b")
	requested.has(t, "doc.0.storage", "Harbour Branch", "doc.1.comment", "a;b", "doc.1.status", "2")
	equal(t, "cancelled", form("cancel", "doc.item", itemPrefix+"0001", "doc.item", itemPrefix+"0004").each("doc", "status"), "0 0")
}

func TestFeeIsConfirmedByDefault(t *testing.T) {
	t.Parallel()
	ben := shared.newLibrary(t).login("ben")
	for _, nothing := range []string{"{}", "[]"} {
		refused := ben.act("request", "0004", `"confirm":`+nothing)
		refused.has(t, "status", "0")
		refused.condition(feeCondition).has(t, "option.0.amount", "1.00 EUR", "option.0.id", documentService, "default.0", documentService)
		refused.condition(storageCondition).has(t, "option.1.about", "Harbour Branch", "option.1.amount", "", "default.0", ben.branchURI("main"))
		contains(t, "error", refused.text("error"), "confirmation")
	}
	ben.get("/fees").has(t, "amount", "0.00 EUR", "fee", "[]")
	ben.act("request", "0004").has(t, "status", "2", "condition", "")
	ben.get("/fees").has(t, "amount", "1.00 EUR", "fee.0.feeid", documentService, "fee.0.feetype", "Request fee", "fee.0.about", "Metropolis",
		"fee.0.item", itemPrefix+"0004", "fee.0.edition", docPrefix+"d3")
}

func TestConditions(t *testing.T) {
	t.Parallel()
	north := shared.newLibrary(t)
	file := strings.Replace(libraryFile, "Harbour Branch, pickup: true", `Harbour Branch, pickup: true, pickup_fee: "2.50"`, 1) + `  - {item_type: dvd, renewal_fee: "0.50"}
fee_default: false
conditions:
  - {id: "x:purpose", multiple: true, default: [], options: [{id: "x:study", about: Study}, {id: "x:rush", about: Rush, amount: 3}]}
  - {id: "x:sure", on: [cancel], item_type: dvd, options: [{id: "x:yes", about: "Yes"}]}
`
	shared.staff(t, "library", "put", writeFile(t, "l.yaml", strings.Replace(file, "ID", north.id, 1))).succeeded()
	ben := north.login("ben")

	refused := ben.act("request", "0004")
	refused.has(t, "status", "0", "error", "this costs a fee, which must be confirmed (1.00 EUR)")
	refused.condition(feeCondition).has(t, "default", "")
	refused.condition("x:purpose").has(t, "multiple", "true", "default", "[]", "option.1.amount", "3.00 EUR")
	contains(t, "error", ben.act("request", "0001", `"storageid":"x:moon"`).text("error"), "not a place")

	ben.act("request", "0004", `"confirm":{"`+feeCondition+`":["`+documentService+`"],"`+storageCondition+`":["x:no","`+north.branchURI("harbour")+`"],
		"x:purpose":["x:study","x:rush"],"x:unknown":["x:y"]}`).has(t, "status", "2", "storage", "Harbour Branch")
	fees := ben.get("/fees")
	equal(t, "fees", fees.text("amount")+": "+fees.each("fee", "amount"), "6.50 EUR: 2.50 EUR 1.00 EUR 3.00 EUR")
	equal(t, "ids", fees.each("fee", "feeid"), north.branchURI("harbour")+" "+documentService+" x:rush")
	north.admin(http.MethodGet, "/patrons?patron=1002", "").ok().has(t, "items.0.options", `["Study","Rush"]`)

	ben.act("cancel", "0004").condition("x:sure").has(t, "option.0.id", "x:yes")
	ben.act("cancel", "0004", `"confirm":{"x:sure":["x:yes"]}`).has(t, "status", "0", "error", "")

	north.checkout("1002", "0004").ok()
	option := ben.act("renew", "0004").condition(feeCondition).text("option.0.id")
	ben.act("renew", "0004", `"confirm":{"`+feeCondition+`":["`+option+`"]}`).has(t, "renewals", "1")
	ben.get("/fees").has(t, "fee.3.feeid", option, "fee.3.amount", "0.50 EUR", "fee.3.about", "Renewal: Metropolis")

	north.put(`conditions: [{id: nouri, on: [sleep], default: ["x:z"], options: [{id: "x:y"}]}]`).
		failed("conditions[0].id", "conditions[0].on", "conditions[0].default", "options[0].about")
}

func TestNotifications(t *testing.T) {
	t.Parallel()
	north := shared.newLibrary(t)
	ada, ben := north.login("ada"), north.login("ben")
	north.run("patron", "message", "--patron", "1001", "--text", "100% <b>found</b>").exited(0)
	north.do("patrons/message", "patron", "1001", "text", "Another").ok()

	var id string
	for _, each := range ada.get("/notifications").list("notification") {
		if each.text("about") == "100% <b>found</b>" {
			id = each.text("id")
		}
	}
	local, ok := strings.CutPrefix(id, north.paiaURL("core/1001/notifications/"))
	if !ok || strings.Trim(local, "abcdefghijklmnopqrstuvwxyz0123456789-") != "" {
		t.Fatalf("%q is not of the specified form", id)
	}
	get(t, id, bearer(ada.token)...).ok().has(t, "id", id, "about", "100% <b>found</b>")
	ben.core(http.MethodGet, "/notifications/"+local, "").json(404).has(t, "error", "not_found")
	ben.core(http.MethodDelete, "/notifications/"+local, "").is(404)

	send(t, http.MethodDelete, id, "", bearer(ada.token)...).empty(http.StatusNoContent)
	send(t, http.MethodDelete, id, "", bearer(ada.token)...).json(404).has(t, "error", "not_found")
	left := ada.get("/notifications")
	equal(t, "left", left.each("notification", "about"), "Another")
	send(t, http.MethodDelete, left.text("notification.0.id")+"?suppress_response_codes", "", bearer(ada.token)...).ok()
}

func TestAddressChangesAreLimited(t *testing.T) {
	t.Parallel()
	ada := shared.newLibrary(t).login("ada", "scope", "update_patron")
	for _, name := range "abcdefghij" {
		ada.core(http.MethodPatch, "", `{"email":"`+string(name)+`@example.org"}`).ok()
	}
	contains(t, "the refusal", ada.core(http.MethodPatch, "", `{"email":"k@example.org"}`).json(422).text("error_description"), "too often")
}
