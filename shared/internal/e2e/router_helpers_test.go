package e2e

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"strconv"
	"strings"
	"testing"

	"carrel/shared/internal/access"
)

type account struct {
	t       testing.TB
	stack   *stack
	id, key string
}

func (s *stack) account(t testing.TB, role string) account {
	t.Helper()
	made := post(t, s.URL+"/admin/v1/accounts", `{"role":"`+role+`","name":"Test"}`, bearer(s.adminKey)...).json(http.StatusCreated)
	return account{t, s, made.text("id"), made.text("api_key")}
}

// repository wants the articles of an institution that no other test knows.
func (s *stack) repository(t testing.TB) (repository account, institution string) {
	t.Helper()
	repository, institution = s.account(t, "repository"), "University of "+access.NewID()
	repository.call(http.MethodPost, "/config", `{"name_variants":["`+institution+`"]}`).empty(http.StatusOK)
	return repository, institution
}

func (a account) call(method, path, body string) reply {
	a.t.Helper()
	return send(a.t, method, a.stack.URL+"/api/v1"+path+"?api_key="+a.key, body)
}

func (a account) feed(query string) tree {
	a.t.Helper()
	return get(a.t, a.stack.URL+"/api/v1/routed/"+a.id+"?"+query).ok()
}

func (a account) awaitFeed(total int) (feed tree) {
	a.t.Helper()
	eventually(a.t, fmt.Sprint(total, " entries in the feed"), func() bool {
		feed = a.feed("since=2020-01-01&pageSize=100")
		got, _ := strconv.Atoi(feed.text("total"))
		return got >= total
	})
	equal(a.t, "total", feed.text("total"), strconv.Itoa(total))
	return feed
}

func (a account) awaitAnalysis(id string) (view tree) {
	a.t.Helper()
	eventually(a.t, "the analysis", func() bool {
		view = a.call(http.MethodGet, "/notification/"+id, "").ok()
		return view.text("status") != "waiting"
	})
	return view
}

func (a account) startUpload(content []byte) tree {
	a.t.Helper()
	return a.call(http.MethodPost, "/uploads", fmt.Sprintf(`{"size":%d}`, len(content))).json(http.StatusCreated)
}

func putPart(t testing.TB, upload, part tree, content []byte) {
	t.Helper()
	size, number := int(upload.at("part_size").root.(float64)), int(part.at("number").root.(float64))
	send(t, http.MethodPut, part.text("url"), string(content[(number-1)*size:min(number*size, len(content))])).is(http.StatusOK)
}

// upload sends every part, and returns the id to complete.
func (a account) upload(content []byte) string {
	a.t.Helper()
	upload := a.startUpload(content)
	for _, part := range upload.list("parts") {
		putPart(a.t, upload, part, content)
	}
	return upload.text("id")
}

func (a account) complete(id, metadata string) reply {
	a.t.Helper()
	return a.call(http.MethodPost, "/uploads/"+id+"/complete", metadata)
}

func (a account) deposit(content []byte, metadata string) string {
	a.t.Helper()
	return a.complete(a.upload(content), metadata).json(http.StatusAccepted).text("id")
}

// download follows a link as JPER's client does: with the key, but not on to the redirect.
func (a account) download(link string) []byte {
	a.t.Helper()
	return get(a.t, get(a.t, link+"?api_key="+a.key).is(http.StatusSeeOther).header.Get("Location")).is(http.StatusOK).body
}

// article has one author for each affiliation.
func article(title string, affiliations ...string) string {
	var authors strings.Builder
	for i, affiliation := range affiliations {
		fmt.Fprintf(&authors, `<contrib contrib-type="author"><name><surname>Writer%d</surname><given-names>A.</given-names></name><aff>Department of Tests, %s</aff></contrib>`, i, affiliation)
	}
	return `<?xml version="1.0"?><article><front><article-meta><article-id pub-id-type="doi">10.5555/test</article-id>` +
		`<title-group><article-title>` + title + `</article-title></title-group><contrib-group>` + authors.String() +
		`</contrib-group><pub-date pub-type="epub"><month>3</month><year>2026</year></pub-date></article-meta></front></article>`
}

// zipped packs the XML with a PDF of noise, which does not shrink.
func zipped(t testing.TB, xml string, pdfSize int64) []byte {
	t.Helper()
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	entry, err := archive.Create("article.xml")
	must(t, err)
	_, err = io.WriteString(entry, xml)
	must(t, err)
	entry, err = archive.CreateHeader(&zip.FileHeader{Name: "article.pdf", Method: zip.Store})
	must(t, err)
	_, err = io.CopyN(entry, rand.NewChaCha8([32]byte{}), pdfSize)
	must(t, err)
	must(t, archive.Close())
	return packed.Bytes()
}
