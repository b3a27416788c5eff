package routing

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"
)

func decode[T any](t *testing.T, written string) (value T) {
	t.Helper()
	if err := json.Unmarshal([]byte(written), &value); err != nil {
		t.Fatal(err)
	}
	return value
}

func TestMatch(t *testing.T) {
	var configs []SavedConfig
	for id, written := range map[AccountID]string{
		"york":    `{"name_variants": ["York University"]}`,
		"text":    `{"strings": ["Law, York University"], "acronyms": ["York University Hospital"], "city": "Leeds"}`,
		"nyu":     `{"name_variants": ["New York University"]}`,
		"tuebing": `{"name_variants": ["Universität Tübingen", "Texas A&M"], "acronyms": ["EKU"], "city": "Tübingen"}`,
		"chester": `{"domains": ["https://www.chester.ac.uk/"], "postcodes": ["CH1 4BJ"], "grants": ["EP/R513301/1"]}`,
		"ids":     `{"author_ids": [{"type": "orcid", "id": "0000-0002-1825-0097"}], "ror": ["ROR:052gg0110"]}`,
	} {
		config := decode[Config](t, written)
		if err := config.Check(); err != nil {
			t.Fatal(err)
		}
		configs = append(configs, SavedConfig{Repository: id, Config: config})
	}
	index := NewIndex(configs)
	author := func(fields string) string { return `{"author": [{` + fields + `}]}` }
	affiliated := func(text string) string { return author(`"affiliation": "` + text + `"`) }
	identified := func(kind, id string) string {
		return author(`"identifier": [{"type": "` + kind + `", "id": "` + id + `"}]`)
	}
	for metadata, want := range map[string]string{
		affiliated("Dept. of Physics, YORK University, Toronto"):              "york",
		affiliated("New York University"):                                     "nyu",
		affiliated("New York University; York University"):                    "nyu york",
		affiliated("Law, York University"):                                    "text york",
		affiliated("York University Hospital"):                                "york",
		affiliated("Yorkshire University"):                                    "",
		affiliated("Hospital of York; University of Leeds"):                   "",
		affiliated("Universitat Tubingen"):                                    "tuebing",
		affiliated("Texas A and M"):                                           "tuebing",
		affiliated("EKU, Tübingen"):                                           "tuebing",
		affiliated("EKU, Kentucky"):                                           "",
		affiliated("Parkgate Road, CH14BJ"):                                   "chester",
		identified("email", "a@cs.Chester.ac.uk"):                             "chester",
		identified("email", "a@manchester.ac.uk"):                             "",
		identified("orcid", "https://orcid.org/0000-0002-1825-0097"):          "ids",
		author(`"affiliation_identifier": [{"type":"ror","id":"052gg0110"}]`): "ids",
		`{"project": [{"grant_number": "ep r513301-1"}]}`:                     "chester",
		`{"project": [{"grant_number": "EP/R513301/11"}, {}]}`:                "",
	} {
		var got []string
		for _, route := range index.Match(decode[Metadata](t, metadata)) {
			got = append(got, string(route.Repository))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: routed to %v, want %q", metadata, got, want)
		}
	}

	evidence := index.Match(decode[Metadata](t, author(`"name": "A. Writer", "affiliation": "At York University"`)))[0].Evidence
	if got := fmt.Sprint(evidence); got != "[{name_variants York University affiliation At York University A. Writer}]" {
		t.Errorf("evidence: %s", got)
	}
}

func TestJSONWinsAndNoAuthorIsDoubled(t *testing.T) {
	given := decode[Metadata](t, `{"title": "JSON", "author": [{"name": "LOVELACE, Ada"}, {"name": "Wei Li", "affiliation": "Given"}]}`)
	given.FillFrom(decode[Metadata](t, `{"title": "XML", "publisher": "P", "author": [
		{"name": "Ada Lovelace", "affiliation": "A"}, {"name": "Wei Li", "affiliation": "B"}, {"name": "Wei Li", "affiliation": "C"}]}`))
	got, _ := json.Marshal(given)
	const want = `{"title":"JSON","publisher":"P","author":[{"name":"LOVELACE, Ada","affiliation":"A"},` +
		`{"name":"Wei Li","affiliation":"Given"},{"name":"Wei Li","affiliation":"C"}]}`
	if string(got) != want {
		t.Errorf("got %s", got)
	}
}

func TestNormaliseDropsWhatClientsCannotRead(t *testing.T) {
	article := decode[Article](t, `{"links": [{"url": "/relative"}], "embargo": {"start": "0000-01-01", "end": "2027"},
		"metadata": {"language": "English", "publication_date": "2026-13", "license_ref": {"url": "CC BY"}}}`)
	warnings := article.Normalise()
	if got, _ := json.Marshal(article); string(got) != `{"embargo":{"end":"2027-01-01T00:00:00Z"}}` || len(warnings) != 5 {
		t.Errorf("got %s with %q", got, warnings)
	}
}

func TestPartsAddUpToThePackage(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		size := rapid.Int64Range(1, MaxPackageSize).Draw(t, "size")
		upload, err := NewUpload("u", "p", size, time.Time{})
		received, sum := map[int]ReceivedPart{}, int64(0)
		for _, number := range upload.Missing(nil) {
			received[number] = ReceivedPart{Length: upload.PartLength(number)}
			sum += upload.PartLength(number)
		}
		if err != nil || sum != size || upload.Missing(received) != nil {
			t.Fatalf("the parts have %d bytes: %v", sum, err)
		}
	})
}
