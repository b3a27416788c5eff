package fault

import (
	"fmt"
	"strings"
)

const maxProblemsShown = 50

// Problems collects everything that is wrong with one input, so that its
// author need not fix and resend it once for each mistake.
type Problems struct {
	places   []string
	problems []*Error
	hidden   int
}

// Addf notes a problem at a place such as "rules[2].loan_days".
func (p *Problems) Addf(place, format string, args ...any) {
	if len(p.problems) == maxProblemsShown {
		p.hidden++
		return
	}
	p.places, p.problems = append(p.places, place), append(p.problems, Of(New(Invalid, format, args...)))
}

// Err is an Invalid error that lists the problems, or nil if there are none.
func (p *Problems) Err() error {
	if len(p.problems) == 0 {
		return nil
	}
	return &Error{Kind: Invalid, list: p}
}

func (p *Problems) words(translate func(string, ...any) string) string {
	lines := make([]string, len(p.problems))
	for i, problem := range p.problems {
		lines[i] = p.places[i] + ": " + problem.Translated(translate)
	}
	if p.hidden > 0 {
		lines = append(lines, fmt.Sprintf("and %d more", p.hidden))
	}
	return strings.Join(lines, "; ")
}
