package jats

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"carrel/shared/internal/routing"
	"carrel/shared/internal/text"
)

const (
	maxName = 500
	// maxAuthorText bounds what a small file can grow to when many authors
	// point at many long affiliations.
	maxAuthorText  = 8 << 20
	maxIdentifiers = 50 // of each kind, for one author
	maxWarnings    = 20
)

// authorReader resolves the references from contributors to affiliations and notes.
type authorReader struct {
	byID         map[string]*node
	referenced   map[*node]bool
	affiliations map[*node]affiliation
	warnings     []string
}

func readAuthors(meta *node) (authors []routing.Author, warnings []string, err error) {
	r := authorReader{byID: map[string]*node{}, referenced: map[*node]bool{}, affiliations: map[*node]affiliation{}}
	r.index(meta)
	for contrib := range meta.below("contrib") {
		for _, target := range r.targets(contrib) {
			r.referenced[target] = true
		}
	}

	size, ofArticle := 0, r.unreferenced(meta)
	for group := range meta.each("contrib-group") {
		shared := r.unreferenced(group)
		if len(shared) == 0 {
			shared = ofArticle
		}
		for contrib := range group.each("contrib") {
			if !isAuthor(group, contrib) {
				continue
			}
			author := r.author(contrib, shared)
			if size += len(author.Affiliation) + maxName/10*(len(author.Identifier)+len(author.AffiliationIdentifier)); size > maxAuthorText {
				return nil, nil, fmt.Errorf("its authors and their affiliations come to more than %d MiB", maxAuthorText>>20)
			}
			authors = append(authors, author)
		}
	}
	return authors, r.warnings, nil
}

func isAuthor(group, contrib *node) bool {
	kind := strings.ToLower(cmp.Or(contrib.attr("contrib-type"), group.attr("content-type"), "author"))
	isEditor := strings.Contains(strings.ToLower(contrib.child("role").plain()), "editor") && contrib.attr("contrib-type") == ""
	return (kind == "author" || kind == "authors") && !isEditor
}

func (r *authorReader) index(n *node) {
	if n == nil {
		return
	}
	if id := n.attr("id"); id != "" {
		r.byID[id] = n
	}
	for _, child := range n.children {
		r.index(child)
	}
}

// targets are the elements that a contributor points at, each once.
func (r *authorReader) targets(contrib *node) (found []*node) {
	ids := strings.Fields(contrib.attr("rid"))
	for xref := range contrib.each("xref") {
		ids = append(ids, strings.Fields(xref.attr("rid"))...)
	}
	seen := map[*node]bool{}
	for _, id := range ids {
		if target := r.byID[id]; target != nil && !seen[target] {
			seen[target], found = true, append(found, target)
		}
	}
	return found
}

// unreferenced are the affiliations that no one points at. They stand for
// everyone who has none, unless they carry a label: then a reference is
// missing, and to guess would route the article wrongly.
func (r *authorReader) unreferenced(parent *node) (shared []*node) {
	all := slices.Collect(parent.each("aff", "aff-alternatives"))
	for _, aff := range all {
		if !r.referenced[aff] && (aff.child("label") == nil || len(all) == 1) {
			shared = append(shared, aff)
		}
	}
	return shared[:min(len(shared), maxIdentifiers)]
}

func (r *authorReader) author(contrib *node, shared []*node) routing.Author {
	author := routing.Author{Name: text.Shorten(name(contrib), maxName)}
	r.addORCID(&author, contrib)
	addEmails := func(within *node) {
		for email := range within.each("email") {
			if len(author.Identifier) < maxIdentifiers {
				author.Identifier = addIdentifier(author.Identifier, "email", text.Shorten(email.plain(), maxName))
			}
		}
	}
	addEmails(contrib)
	addEmails(contrib.child("address"))

	own := slices.Collect(contrib.each("aff", "aff-alternatives"))
	for _, target := range r.targets(contrib) {
		if target.is("aff", "aff-alternatives") {
			own = append(own, target)
		} else if target.is("corresp") && len(slices.Collect(target.each("email"))) == 1 { // of several, who knows whose?
			addEmails(target)
		}
	}
	if len(own) == 0 {
		own = shared
	}
	var texts []string
	for _, aff := range own {
		read := r.affiliation(aff)
		if read.text != "" {
			texts = append(texts, read.text)
		}
		for _, id := range read.ids {
			if len(author.AffiliationIdentifier) < maxIdentifiers {
				author.AffiliationIdentifier = addIdentifier(author.AffiliationIdentifier, id.Type, id.ID)
			}
		}
	}
	author.Affiliation = strings.Join(texts, routing.AffiliationSeparator)
	return author
}

func (r *authorReader) affiliation(aff *node) affiliation {
	read, known := r.affiliations[aff]
	if !known {
		read = readAffiliation(aff)
		r.affiliations[aff] = read
	}
	return read
}

func (r *authorReader) addORCID(author *routing.Author, contrib *node) {
	for id := range contrib.each("contrib-id", "uri", "ext-link") {
		written := cmp.Or(id.plain(), id.attr("href"))
		kind := id.attr("contrib-id-type") + id.attr("content-type") + id.attr("ext-link-type")
		if !strings.Contains(strings.ToLower(kind+written), "orcid") {
			continue
		}
		if orcid, ok := routing.ParseORCID(written); ok {
			author.Identifier = addIdentifier(author.Identifier, "orcid", orcid)
			return
		}
		if len(r.warnings) < maxWarnings {
			r.warnings = append(r.warnings, fmt.Sprintf("the ORCID %q of %s was left out: its length or check digit is wrong",
				text.Shorten(written, 100), author.Name))
		}
	}
}

// name is the given names and then the surname, or a group's name.
func name(contrib *node) string {
	alternatives := contrib.child("name-alternatives")
	person := cmp.Or(contrib.child("name"), alternatives.child("name"), contrib.child("string-name"), alternatives.child("string-name"))
	if person.child("surname") != nil {
		return text.Clean(person.child("given-names").plain() + " " + person.child("surname").plain())
	}
	return cmp.Or(person, contrib.child("collab"), contrib.child("collab-alternatives", "collab"), contrib.child("collab-wrap", "collab-name")).plain()
}
