// Package jats reads an article's metadata from JATS or NLM XML.
package jats

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"carrel/shared/internal/routing"
	"carrel/shared/internal/text"
)

// Read returns the metadata in the front matter, and warnings about what it
// left out. It returns ErrNotArticle for other XML.
func Read(data []byte) (routing.Metadata, []string, error) {
	article, err := parse(data)
	if err != nil {
		return routing.Metadata{}, nil, err
	}
	journal, meta := article.child("front", "journal-meta"), article.child("front", "article-meta")
	authors, warnings, err := readAuthors(meta)
	return routing.Metadata{
		Title:           meta.child("title-group", "article-title").plain(),
		Publisher:       journal.child("publisher", "publisher-name").plain(),
		Source:          routing.Source{Name: first(journal.below("journal-title")).plain(), Identifier: issns(journal)},
		Identifier:      articleIDs(meta),
		Type:            article.attr("article-type"),
		Author:          authors,
		Language:        article.attr("lang"),
		PublicationDate: publicationDate(meta),
		DateAccepted:    historyDate(meta, "accepted"),
		DateSubmitted:   historyDate(meta, "received"),
		License:         license(meta),
		Project:         projects(meta),
		Subject:         keywords(meta),
	}, warnings, err
}

func addIdentifier(list []routing.Identifier, kind, id string) []routing.Identifier {
	if id == "" || slices.ContainsFunc(list, func(known routing.Identifier) bool { return known.ID == id }) {
		return list
	}
	return append(list, routing.Identifier{Type: kind, ID: id})
}

func issns(journal *node) (list []routing.Identifier) {
	for issn := range journal.each("issn") {
		kind := "issn"
		switch cmp.Or(issn.attr("pub-type"), issn.attr("publication-format")) {
		case "epub", "electronic":
			kind = "eissn"
		case "ppub", "print":
			kind = "pissn"
		}
		list = addIdentifier(list, kind, issn.plain())
	}
	return list
}

func articleIDs(meta *node) (list []routing.Identifier) {
	for _, kind := range []string{"doi", "pmid", "pmcid"} {
		for id := range meta.each("article-id") {
			if strings.EqualFold(id.attr("pub-id-type"), kind) {
				list = addIdentifier(list, kind, id.plain())
				break
			}
		}
	}
	return list
}

// publicationDate prefers the electronic date, and takes an issue's only for want of another.
func publicationDate(meta *node) string {
	best, bestRank := "", 0
	for candidate := range meta.each("pub-date") {
		kind, rank := cmp.Or(candidate.attr("pub-type"), candidate.attr("date-type")), 1
		switch {
		case kind == "epub" || kind == "epub-ppub" || kind != "collection" && candidate.attr("publication-format") == "electronic":
			rank = 3
		case slices.Contains([]string{"", "pub", "ppub", "publication", "final"}, kind):
			rank = 2
		}
		if date := readDate(candidate); date != "" && rank > bestRank {
			best, bestRank = date, rank
		}
	}
	return best
}

func historyDate(meta *node, kind string) string {
	for history := range meta.each("history", "pub-history") {
		for date := range history.below("date") {
			if date.attr("date-type") == kind {
				return readDate(date)
			}
		}
	}
	return ""
}

// readDate gives as much of YYYY-MM-DD as is there and valid.
func readDate(date *node) string {
	iso := append(strings.Split(date.attr("iso-8601-date"), "-"), "", "")
	year, _ := strconv.Atoi(cmp.Or(date.child("year").plain(), iso[0]))
	month := monthNumber(cmp.Or(date.child("month").plain(), iso[1]))
	day, _ := strconv.Atoi(cmp.Or(date.child("day").plain(), iso[2]))
	switch {
	case year < 1000 || year > 9999:
		return ""
	case month < 1 || month > 12:
		return strconv.Itoa(year)
	case time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC).Day() != day:
		return fmt.Sprintf("%d-%02d", year, month)
	}
	return fmt.Sprintf("%d-%02d-%02d", year, month, day)
}

func monthNumber(s string) int {
	if named, err := time.Parse("Jan", s[:min(len(s), 3)]); err == nil {
		return int(named.Month())
	}
	number, _ := strconv.Atoi(s)
	return number
}

func license(meta *node) routing.License {
	for element := range meta.child("permissions").each("license") {
		candidates := []string{element.attr("href"), first(element.below("license_ref")).plain()}
		for link := range element.below("ext-link", "uri") {
			candidates = append(candidates, link.attr("href"), link.plain())
		}
		if i := slices.IndexFunc(candidates, text.IsWebURL); i >= 0 {
			return routing.License{Type: element.attr("license-type"), URL: candidates[i]}
		}
	}
	return routing.License{}
}

func projects(meta *node) (list []routing.Project) {
	for award := range meta.below("award-group") {
		source := award.child("funding-source")
		funder := routing.Project{Name: text.Shorten(cmp.Or(first(source.below("institution")), source).plain(), maxName)}
		if id := first(source.below("institution-id")); id.plain() != "" {
			kind := strings.ToLower(cmp.Or(id.attr("institution-id-type"), "funder"))
			funder.Identifier = addIdentifier(nil, text.Shorten(kind, maxName), text.Shorten(id.plain(), maxName))
		}
		before := len(list)
		for id := range award.each("award-id") {
			if funder.GrantNumber = id.plain(); funder.GrantNumber != "" {
				list = append(list, funder)
			}
		}
		if len(list) == before && funder.Name != "" {
			list = append(list, funder)
		}
	}
	return list
}

func keywords(meta *node) (list []string) {
	for keyword := range meta.below("kwd") {
		if word := keyword.plain(); word != "" {
			list = append(list, word)
		}
	}
	return list
}
