package e2e

import (
	"net/http"
	"net/url"
	"strings"
	"testing"

	"golang.org/x/crypto/bcrypt"
)

func TestLogin(t *testing.T) {
	t.Parallel()
	north := shared.newLibrary(t)
	login := north.paiaURL("auth/login")

	t.Run("as specified", func(t *testing.T) {
		answer := north.tryLogin("ada", password)
		answer.ok().has(t, "patron", "1001", "token_type", "Bearer", "expires_in", "3600",
			"scope", "read_patron read_fees read_items write_items read_notifications delete_notifications")
		equal(t, "caching", answer.header.Get("Cache-Control"), "no-store")
	})
	t.Run("as VuFind and BibApp send it", func(t *testing.T) {
		post(t, login, `{"username":"ADA","password":"`+password+`","grant_type":"password","scope":"read_item unknown change_password"}`,
			"Content-Type", "application/json; charset=UTF-8").
			ok().has(t, "scope", "read_items change_password")
		post(t, login, "grant_type=password&username=ada&password="+url.QueryEscape(password), "Content-Type", "application/x-www-form-urlencoded; charset=utf-8").ok()
		get(t, login+"?grant_type=password&username=1001&password="+url.QueryEscape(password)).ok().has(t, "patron", "1001")
	})
	t.Run("no failure tells who has an account", func(t *testing.T) {
		wrong := north.tryLogin("ada", "wrong")
		wrong.json(403).has(t, "error", "access_denied", "code", "")
		contains(t, "challenge", wrong.header.Get("WWW-Authenticate"), "Bearer")
		for _, attempt := range [][2]string{{"nobody", password}, {"clara", ""}, {"", ""}} {
			equal(t, "answer to "+attempt[0], string(north.tryLogin(attempt[0], attempt[1]).is(403).body), string(wrong.body))
		}
	})
	t.Run("bad requests", func(t *testing.T) {
		post(t, login, `{"username":`).json(400).has(t, "error", "invalid_request")
		post(t, login, "x", "Content-Type", "image/png").json(400).has(t, "error", "invalid_request")
		north.auth("login", "username", "ada", "password", password).json(422).has(t, "error", "invalid_request")
	})
}

func TestTokenReachesOnlyItsOwnPatron(t *testing.T) {
	t.Parallel()
	north, south := shared.newLibrary(t), shared.newLibrary(t)
	ada := north.login("ada")

	get(t, north.paiaURL("core/ada/items?access_token="+ada.token)).ok().has(t, "doc", "[]")
	get(t, north.paiaURL("core/1001/items")).json(401).has(t, "error", "invalid_grant", "code", "401")
	get(t, north.paiaURL("core/1001/items"), bearer(shared.adminKey)...).json(401).has(t, "error", "invalid_grant")
	get(t, south.paiaURL("core/1001/items"), bearer(ada.token)...).json(401).has(t, "error", "invalid_grant")
	another := get(t, north.paiaURL("core/1002/items"), bearer(ada.token)...).is(403)
	equal(t, "an unknown patron", string(get(t, north.paiaURL("core/9/items"), bearer(ada.token)...).is(403).body), string(another.body))

	narrow := north.login("ada", "scope", "read_fees").core(http.MethodGet, "/items", "")
	narrow.json(403).has(t, "error", "insufficient_scope")
	equal(t, "scopes", narrow.header.Get("X-OAuth-Scopes")+"/"+narrow.header.Get("X-Accepted-OAuth-Scopes"), "read_fees/read_items")

	north.load("patrons", "id,name,password\n1001,\"Lindqvist, Ada\",another long password\n").counted(0, 1, 0, 0)
	ada.core(http.MethodGet, "/items", "").json(401).has(t, "error", "invalid_grant")
}

func TestAnyStringIsAPatronID(t *testing.T) {
	t.Parallel()
	north := shared.newLibrary(t)
	hash, err := bcrypt.GenerateFromPassword([]byte(password), bcrypt.MinCost)
	must(t, err)
	ids := []string{"a/b c+d", "ü", "http://x.example.org/p/1?q#f", "50%", ".."}
	file := "id,name,password\n" + strings.Join(ids, ",N,"+string(hash)+"\n") + ",N," + string(hash) + "\n"
	contains(t, "warning", north.load("patrons", file).counted(len(ids), 0, 0, 0).stderr, "alias")

	for _, id := range ids {
		reader := north.login(id)
		equal(t, "alias", reader.id, url.QueryEscape(reader.id))
		north.checkout(reader.id, "0001").ok().has(t, "patron", id)
		reader.items().has(t, "doc.0.item", itemPrefix+"0001")
		north.checkin("0001").ok()
		if id == "ü" || id == "50%" { // these get through the gateway when they are escaped
			get(t, north.paiaURL("core/"+url.PathEscape(id)+"/items"), bearer(reader.token)...).ok()
		}
	}
}
