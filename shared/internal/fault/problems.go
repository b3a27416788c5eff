package fault

import (
	"fmt"
	"strings"
)

const maxProblemsShown = 50

// Problems collects everything that is wrong with one input, so that its
// author need not fix and resend it once for each mistake.
type Problems struct {
	shown  []string
	hidden int
}

// Addf notes a problem at a place such as "rules[2].loan_days".
func (p *Problems) Addf(place, format string, args ...any) {
	if len(p.shown) == maxProblemsShown {
		p.hidden++
		return
	}
	p.shown = append(p.shown, place+": "+fmt.Sprintf(format, args...))
}

// Err is an Invalid error that lists the problems, or nil if there are none.
func (p *Problems) Err() error {
	if len(p.shown) == 0 {
		return nil
	}
	list := strings.Join(p.shown, "; ")
	if p.hidden > 0 {
		list += fmt.Sprintf("; and %d more", p.hidden)
	}
	return New(Invalid, "%s", list)
}
