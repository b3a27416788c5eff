package jats

import (
	"regexp"
	"strings"
	"unicode"

	"carrel/shared/internal/routing"
	"carrel/shared/internal/text"
)

const maxAffiliation = 4000

type affiliation struct {
	text string
	ids  []routing.Identifier
}

// boundary marks where an element that is a part of an address starts or ends.
// XML cannot hold this character.
const boundary = "\x00"

var (
	rorURL = regexp.MustCompile(`https?://ror\.org/0[0-9a-z]{8}`)
	// A gap is boundaries with the spaces and separators around them.
	gap = regexp.MustCompile(`[\s,;]*\x00[\s,;\x00]*`)
	// What stays of "E-mail: <email/> (A.B.)" once the address is taken out.
	emailDebris = regexp.MustCompile(`(?i)(e-?mails?:?\s*)?\x01(\s*\([^()]{1,12}\))?`)
)

func readAffiliation(aff *node) (read affiliation) {
	for id := range aff.below("institution-id") {
		read.addID(id.attr("institution-id-type"), id.plain())
	}
	var raw strings.Builder
	for institution := range aff.each("institution") {
		if institution.attr("content-type") == "original" { // SciELO gives the whole text, and its parts again
			raw.WriteString(institution.plain())
		}
	}
	if raw.Len() == 0 {
		writeAffiliation(aff, &raw)
	}
	written := rorURL.ReplaceAllStringFunc(raw.String(), func(url string) string {
		read.addID("ror", url)
		return boundary
	})
	written = emailDebris.ReplaceAllString(written, boundary)
	read.text = text.Shorten(strings.Trim(text.Clean(closeGaps(written)), ",; "), maxAffiliation)
	return read
}

func (a *affiliation) addID(kind, id string) {
	if ror, ok := routing.ParseROR(id); ok && strings.Contains(strings.ToLower(kind+id), "ror") {
		kind, id = "ror", ror
	}
	if kind != "" && len(kind+id) < maxName && len(a.ids) < maxIdentifiers {
		a.ids = addIdentifier(a.ids, strings.ToLower(kind), id)
	}
}

func writeAffiliation(n *node, to *strings.Builder) {
	to.WriteString(n.text)
	for _, child := range n.children {
		switch {
		case child.is("label", "xref", "fn", "institution-id", "ext-link", "uri", "phone", "fax"):
			to.WriteString(boundary)
		case child.is("email"):
			to.WriteString("\x01")
		case child.is("sup") && !endsInDigit(to.String()): // a footnote mark, unlike the "nd" of "2nd"
			to.WriteString(" ")
		case child.is("institution", "addr-line", "city", "state", "postal-code", "country", "named-content", "break", "aff"):
			to.WriteString(boundary)
			writeAffiliation(child, to)
			to.WriteString(boundary)
		default:
			writeAffiliation(child, to)
		}
	}
}

func endsInDigit(s string) bool { return s != "" && unicode.IsDigit(rune(s[len(s)-1])) }

// closeGaps puts a comma between parts that stand side by side, so that words
// are not glued together, and keeps the text's own spelling elsewhere.
func closeGaps(written string) string {
	return gap.ReplaceAllStringFunc(written, func(found string) string {
		switch {
		case strings.Contains(found, ",") || strings.Count(found, boundary) > 1:
			return ", "
		case strings.Contains(found, ";"):
			return "; "
		}
		return " "
	})
}
