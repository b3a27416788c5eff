package routing

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"golang.org/x/text/language"

	"carrel/shared/internal/text"
)

// Timestamp is the one form in which the router writes a date.
func Timestamp(t time.Time) string { return t.UTC().Format("2006-01-02T15:04:05Z") }

func parseDate(s string) (time.Time, bool) {
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05", time.DateTime, time.DateOnly, "2006-01", "2006"} {
		if t, err := time.Parse(layout, strings.TrimSpace(s)); err == nil {
			return t, t.UTC().Year() >= 1000 && t.UTC().Year() <= 9999
		}
	}
	return time.Time{}, false
}

// Normalise puts dates, URLs and the language into the forms that clients can
// read, since JPER's own fails a whole page on one odd value. What cannot be
// put right is dropped, and named in the warnings.
func (a *Article) Normalise() (warnings []string) {
	drop := func(path string, value *string, expected string) {
		warnings = append(warnings, fmt.Sprintf("%s: %q was left out because it is not %s", path, text.Shorten(*value, 100), expected))
		*value = ""
	}
	date := func(path string, value *string) {
		if t, ok := parseDate(*value); ok {
			*value = Timestamp(t)
		} else if *value != "" {
			drop(path, value, "a date")
		}
	}
	webURL := func(path string, value *string) {
		if *value = strings.TrimSpace(*value); *value != "" && !text.IsWebURL(*value) {
			drop(path, value, "an http or https URL")
		}
	}

	m := &a.Metadata
	date("metadata.publication_date", &m.PublicationDate)
	date("metadata.date_accepted", &m.DateAccepted)
	date("metadata.date_submitted", &m.DateSubmitted)
	date("embargo.start", &a.Embargo.Start)
	date("embargo.end", &a.Embargo.End)
	webURL("metadata.license_ref.url", &m.License.URL)
	a.Links = slices.Clone(a.Links)
	for i := range a.Links {
		webURL(fmt.Sprintf("links[%d].url", i), &a.Links[i].URL)
	}
	a.Links = slices.DeleteFunc(a.Links, func(link Link) bool { return link.URL == "" })

	if tag, err := language.Parse(m.Language); err == nil && tag != language.Und {
		base, _, _ := tag.Raw()
		m.Language = base.String()
	} else if m.Language != "" {
		drop("metadata.language", &m.Language, "an ISO 639 code")
	}
	return warnings
}
