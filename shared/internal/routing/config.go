package routing

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"carrel/shared/internal/fault"
	"carrel/shared/internal/text"
)

const maxTermLength = 500

// Config says which articles a repository wants. One hit is enough.
type Config struct {
	NameVariants []string     `json:"name_variants,omitempty"`
	Acronyms     []string     `json:"acronyms,omitempty"`
	Domains      []string     `json:"domains,omitempty"`
	Postcodes    []string     `json:"postcodes,omitempty"`
	Grants       []string     `json:"grants,omitempty"`
	AuthorIDs    []Identifier `json:"author_ids,omitempty"`
	ROR          []string     `json:"ror,omitempty"`
	Strings      []string     `json:"strings,omitempty"`
	City         string       `json:"city,omitempty"`
	Country      string       `json:"country,omitempty"`
	CountryCode  string       `json:"country_code,omitempty"`
}

// SavedConfig is a repository's configuration with its history.
type SavedConfig struct {
	Repository AccountID `json:"repository"`
	Created    time.Time `json:"created"`
	Updated    time.Time `json:"updated"`
	Config     Config    `json:"-"`
}

// Check cleans the terms and drops empty ones, or returns an Invalid error
// that lists those which could never match.
func (c *Config) Check() error {
	var problems fault.Problems
	hasWords := func(term string) bool { return len(words(term)) > 0 }
	list := func(field string, terms *[]string, usable func(string) bool, expected string) {
		for i := range *terms {
			term := text.Clean((*terms)[i])
			(*terms)[i] = term
			if len(term) > maxTermLength {
				problems.Addf(fmt.Sprintf("%s[%d]", field, i), "is longer than %d bytes", maxTermLength)
			} else if term != "" && !usable(term) {
				problems.Addf(fmt.Sprintf("%s[%d]", field, i), "%q is not %s", term, expected)
			}
		}
		*terms = slices.DeleteFunc(*terms, func(term string) bool { return term == "" })
	}
	list("name_variants", &c.NameVariants, hasWords, "a name")
	list("acronyms", &c.Acronyms, hasWords, "an acronym")
	list("domains", &c.Domains, isDomain, "a domain such as example.ac.uk")
	list("postcodes", &c.Postcodes, hasWords, "a postcode")
	list("grants", &c.Grants, hasWords, "a grant number")
	list("ror", &c.ROR, func(term string) bool { _, ok := ParseROR(term); return ok }, "a ROR id")
	list("strings", &c.Strings, hasWords, "a word or number")
	for i, id := range c.AuthorIDs {
		if identifierKey(id) == "" {
			problems.Addf(fmt.Sprintf("author_ids[%d]", i), "%q of type %q is not a valid orcid, email, name or ror", id.ID, id.Type)
		}
	}
	c.City, c.Country, c.CountryCode = text.Clean(c.City), text.Clean(c.Country), text.Clean(c.CountryCode)
	return problems.Err()
}

func isDomain(term string) bool {
	host := hostOf(term)
	return strings.Contains(host, ".") && !strings.Contains(host, " ")
}
