//go:build corpus

package e2e

import (
	"net/url"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
)

// sirsiExports need a mapping, so SOURCES.tsv gives their copies only in its notes.
var sirsiExports = map[string]struct {
	field  string
	copies int
}{"french-949-marc8.mrc": {"949", 114}, "sirsi-999-marc8.mrc": {"999", 258}}

func TestCorpusMARC(t *testing.T) {
	schema, err := jsonschema.NewCompiler().Compile(corpusPath("schemas/daia.schema.json"))
	must(t, err)
	lines := strings.Split(strings.TrimSpace(corpusFile(t, "marc/SOURCES.tsv")), "\n")
	column := slices.Index(strings.Split(lines[0], "\t"), "copies")
	for _, line := range lines[1:] {
		cells := strings.Split(line, "\t")
		name, mapping := cells[0], ""
		want, err := strconv.Atoi(cells[column])
		if err != nil {
			continue // patrons
		}
		if sirsi, ok := sirsiExports[name]; ok {
			want, mapping = sirsi.copies, `marc: {copies: {field: "`+sirsi.field+`", barcode: i, call_number: a, branch: m, location: l, type: t}}`
		}
		t.Run(name, func(t *testing.T) {
			north, file := shared.emptyLibrary(t, servicesFile+mapping), corpusFile(t, "marc/"+name)
			first := north.load("holdings", file)
			result := parse(t, []byte(first.stdout))
			created, rejected := int(result.at("created").root.(float64)), len(result.list("problems"))
			t.Logf("%d copies loaded, %d rejected", created, rejected)
			first.counted(created, 0, 0, want-created)
			north.load("holdings", file).counted(0, 0, created, rejected)

			shown := 0
			for ids := range slices.Chunk(north.documentIDs(), 100) {
				answer := north.daia(strings.Join(ids, "|"))
				must(t, schema.Validate(answer.root))
				shown += strings.Count(answer.text("document"), `"id":"`+itemPrefix)
				north.validate(strings.Join(ids, "|"))
			}
			equal(t, "copies in DAIA", shown, created)
		})
	}
}

func (l library) documentIDs() (ids []string) {
	for after, more := "", true; more; more = after != "" {
		page := l.admin("GET", "/imports/holdings?after="+url.QueryEscape(after), "").ok()
		for _, row := range page.list("rows") {
			ids = append(ids, row.text("document"))
		}
		after = page.text("next")
	}
	return slices.Compact(ids)
}

// validate holds the other formats against libxml2 and Raptor.
func (l library) validate(id string) {
	for format, command := range map[string][]string{
		"xml":    {"xmllint", "--nonet", "--noout", "--schema", corpusPath("schemas/daia.xsd")},
		"ttl":    {"rapper", "--count", "--input", "turtle"},
		"rdfxml": {"rapper", "--count", "--input", "rdfxml"},
	} {
		file := writeFile(l.t, "answer", get(l.t, l.daiaURL()+"?format="+format+"&id="+url.QueryEscape(id)).is(200).body)
		if out, err := exec.CommandContext(l.t.Context(), command[0], append(command[1:], file)...).CombinedOutput(); err != nil {
			l.t.Errorf("%s: %s: %v\n%.1000s", format, command[0], err, out)
		}
	}
}
