package jats

import (
	"encoding/json"
	"errors"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
)

func front(meta string) string {
	return "<article><front><article-meta>" + meta + "</article-meta></front></article>"
}

func titled(title string) string {
	return front("<title-group><article-title>" + title + "</article-title></title-group>")
}

func contrib(surname, more string) string {
	return `<contrib contrib-type="author"><name><surname>` + surname + `</surname></name>` + more + `</contrib>`
}

func group(members ...string) string {
	return "<contrib-group>" + strings.Join(members, "") + "</contrib-group>"
}

var articles = map[string]struct{ xml, want string }{
	"markup, marks and entities leave a title": {
		titled(`CO<sub>2</sub>&nbsp;&alpha;&Afr;<xref>*</xref> <alternatives><tex-math>$x$</tex-math><m:math><m:mi>x</m:mi></m:math></alternatives>`),
		`{"title":"CO2 α𝔄 x"}`,
	},
	"a declared encoding": {`<?xml version="1.0" encoding="ISO-8859-1"?>` + titled("Caf\xe9"), `{"title":"Café"}`},
	"affiliations by several ids, without labels, and not glued": {
		front(group(contrib("A", `<xref rid="a b"/>`), contrib("B", "")) +
			`<aff id="a"><label>1</label><addr-line>Dept</addr-line><institution>Uni</institution></aff>` +
			`<aff id="b"><sup>2</sup>2<sup>nd</sup> Clinic of <institution>Town</institution>; <email>x@y.z</email> (A.B.)</aff>`),
		`{"author":[{"name":"A","affiliation":"Dept, Uni; 2nd Clinic of Town"},{"name":"B"}]}`,
	},
	"a shared affiliation is not the editor's": {
		front(group(contrib("A", "")) + `<contrib-group><contrib contrib-type="editor"><xref rid="e"/></contrib></contrib-group><aff>Ours</aff><aff id="e">Theirs</aff>`),
		`{"author":[{"name":"A","affiliation":"Ours"}]}`,
	},
	"ids of authors and institutions": {
		front(group(contrib("A", `<contrib-id contrib-id-type="orcid">http://orcid.org/0000-0002-1825-0097</contrib-id><xref rid="c"/>`+
			`<aff><institution-wrap><institution-id institution-id-type="ROR">052gg0110</institution-id><institution>Uni</institution></institution-wrap></aff>`),
			contrib("B", `<contrib-id contrib-id-type="orcid">0000-0002-1825-0098</contrib-id>`)) + `<corresp id="c"><email>a@b.c</email></corresp>`),
		`{"author":[{"name":"A","identifier":[{"type":"orcid","id":"0000-0002-1825-0097"},{"type":"email","id":"a@b.c"}],` +
			`"affiliation":"Uni","affiliation_identifier":[{"type":"ror","id":"https://ror.org/052gg0110"}]},{"name":"B"}]}`,
	},
	"a group is one author, and reviewers are none": {
		"<article><front><article-meta>" + group(`<contrib><collab>The Team`+group(contrib("Member", ""))+`</collab></contrib>`) +
			"</article-meta></front><sub-article>" + front(group(contrib("Reviewer", ""))) + "</sub-article></article>",
		`{"author":[{"name":"The Team"}]}`,
	},
	"the electronic date, as far as it is valid": {
		front(`<pub-date pub-type="collection"><year>2021</year></pub-date><pub-date pub-type="epub"><day>31</day><month>February</month><year>2020</year></pub-date>`),
		`{"publication_date":"2020-02"}`,
	},
	"a licence in the text, and two grants of one funder": {
		front(`<permissions><license><p><ext-link href="https://l.example/">L</ext-link></p></license></permissions>` +
			`<funding-group><award-group><funding-source>F</funding-source><award-id>1</award-id><award-id>2</award-id></award-group></funding-group>`),
		`{"license_ref":{"url":"https://l.example/"},"project":[{"name":"F","grant_number":"1"},{"name":"F","grant_number":"2"}]}`,
	},
}

func TestRead(t *testing.T) {
	for name, tc := range articles {
		metadata, _, err := Read([]byte(tc.xml))
		if got, _ := json.Marshal(metadata); err != nil || string(got) != tc.want {
			t.Errorf("%s:\n got %s, %v\nwant %s", name, got, err, tc.want)
		}
	}
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(`<?xml version="1.0" encoding="UTF-16"?>` + titled("Café"))
	if metadata, _, err := Read([]byte(wide)); metadata.Title != "Café" {
		t.Errorf("UTF-16: got %q, %v", metadata.Title, err)
	}
}

func TestRefusals(t *testing.T) {
	for cause, xml := range map[string]string{
		"invalid character entity": `<!DOCTYPE article [<!ENTITY x SYSTEM "secret.txt">]>` + titled("&x;"),
		"nested more than":         "<article>" + strings.Repeat("<p>", 1000),
		"unexpected EOF":           "<article><front/><body>",
		"no XML element":           "",
		"come to more than":        front(group(strings.Repeat(contrib("A", ""), 3000)) + "<aff>" + strings.Repeat("x", 4000) + "</aff>"),
	} {
		if _, _, err := Read([]byte(xml)); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
	if _, _, err := Read([]byte("<manifest/>")); !errors.Is(err, ErrNotArticle) {
		t.Errorf("a manifest gave %v", err)
	}
}

func FuzzRead(f *testing.F) {
	for _, tc := range articles {
		f.Add([]byte(tc.xml))
	}
	f.Fuzz(func(t *testing.T, xml []byte) {
		metadata, _, _ := Read(xml)
		for _, author := range metadata.Author {
			if all := metadata.Title + author.Name + author.Affiliation; !utf8.ValidString(all) || strings.ContainsAny(all, "\x00\x01\n") {
				t.Errorf("unclean text: %q", all)
			}
		}
	})
}
