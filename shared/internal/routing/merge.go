package routing

import (
	"cmp"
	"slices"
	"strings"
)

// FillFrom adds what the provider's JSON lacks from the package's XML. The
// JSON wins wherever both speak.
func (m *Metadata) FillFrom(xml Metadata) {
	m.Title = cmp.Or(m.Title, xml.Title)
	m.Version = cmp.Or(m.Version, xml.Version)
	m.Publisher = cmp.Or(m.Publisher, xml.Publisher)
	m.Source.Name = cmp.Or(m.Source.Name, xml.Source.Name)
	m.Source.Identifier = withOtherTypes(m.Source.Identifier, xml.Source.Identifier)
	m.Identifier = withOtherTypes(m.Identifier, xml.Identifier)
	m.Type = cmp.Or(m.Type, xml.Type)
	m.Language = cmp.Or(m.Language, xml.Language)
	m.PublicationDate = cmp.Or(m.PublicationDate, xml.PublicationDate)
	m.DateAccepted = cmp.Or(m.DateAccepted, xml.DateAccepted)
	m.DateSubmitted = cmp.Or(m.DateSubmitted, xml.DateSubmitted)
	m.License = cmp.Or(m.License, xml.License)
	if len(m.Project) == 0 {
		m.Project = xml.Project
	}
	if len(m.Subject) == 0 {
		m.Subject = xml.Subject
	}
	m.Author = mergeAuthors(m.Author, xml.Author)
}

// withOtherTypes adds to given those of more whose type it lacks.
func withOtherTypes(given, more []Identifier) []Identifier {
	merged := slices.Clone(given)
	for _, id := range more {
		if !slices.ContainsFunc(given, func(g Identifier) bool { return strings.EqualFold(g.Type, id.Type) }) {
			merged = append(merged, id)
		}
	}
	return merged
}

// mergeAuthors pairs each author of the XML with at most one of the JSON, by
// ORCID or by the words of the name in any order.
func mergeAuthors(given, xml []Author) []Author {
	merged := slices.Clone(given)
	unpaired := map[string][]int{}
	for i, author := range given {
		for _, key := range author.identityKeys() {
			unpaired[key] = append(unpaired[key], i)
		}
	}
	paired := make([]bool, len(given))
	partner := func(author Author) int {
		for _, key := range author.identityKeys() {
			for len(unpaired[key]) > 0 {
				i := unpaired[key][0]
				if unpaired[key] = unpaired[key][1:]; !paired[i] {
					paired[i] = true
					return i
				}
			}
		}
		return -1
	}
	for _, author := range xml {
		i := partner(author)
		if i < 0 {
			merged = append(merged, author)
			continue
		}
		merged[i].Name = cmp.Or(merged[i].Name, author.Name)
		merged[i].Identifier = withOtherTypes(merged[i].Identifier, author.Identifier)
		if merged[i].Affiliation == "" {
			merged[i].Affiliation, merged[i].AffiliationIdentifier = author.Affiliation, author.AffiliationIdentifier
		}
	}
	return merged
}

func (a Author) identityKeys() []string {
	var keys []string
	for _, id := range a.Identifier {
		if orcid, ok := ParseORCID(id.ID); ok {
			keys = append(keys, orcid)
		}
	}
	if name := nameKey(a.Name); name != "" {
		keys = append(keys, name)
	}
	return keys
}

// nameKey is the same for "Ada Lovelace" and "LOVELACE, Ada".
func nameKey(name string) string {
	parts := words(name)
	slices.Sort(parts)
	return strings.Join(parts, " ")
}
