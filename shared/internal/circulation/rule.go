package circulation

import (
	"cmp"
	"slices"
	"strings"

	"carrel/shared/internal/fault"
)

// Rule sets some terms of lending for the patrons and copies that it selects.
// An empty selector selects all; a nil term is left to other rules.
type Rule struct {
	PatronType string   `json:"patron_type,omitempty" yaml:"patron_type"`
	ItemType   string   `json:"item_type,omitempty" yaml:"item_type"`
	Branch     BranchID `json:"branch,omitempty" yaml:"branch"`

	LoanDays   *Count `json:"loan_days,omitempty" yaml:"loan_days"`
	Renewals   *Count `json:"renewals,omitempty" yaml:"renewals"`
	FinePerDay *Money `json:"fine_per_day,omitempty" yaml:"fine_per_day"`
	RequestFee *Money `json:"request_fee,omitempty" yaml:"request_fee"`
}

// Terms are what the rules come to for one patron and one copy.
type Terms struct {
	LoanDays   int // 0 is use on site only
	Renewals   int
	FinePerDay Money
	RequestFee Money
}

const (
	defaultLoanDays = 28
	maxRuleNumber   = 3650
)

// Terms gives each term the value of the most specific rule that sets it, and
// among equals of the later one.
func (l *Library) Terms(patronType, itemType string, branch BranchID) Terms {
	branch = l.Branch(branch).ID
	var applying []*Rule
	for i := range l.Rules {
		rule := &l.Rules[i]
		if selects(rule.PatronType, patronType) && selects(rule.ItemType, itemType) && selects(rule.Branch, branch) {
			applying = append(applying, rule)
		}
	}
	slices.SortStableFunc(applying, func(a, b *Rule) int { return cmp.Compare(a.specificity(), b.specificity()) })

	terms := Terms{LoanDays: defaultLoanDays}
	for _, rule := range applying {
		override(&terms.LoanDays, (*int)(rule.LoanDays))
		override(&terms.Renewals, (*int)(rule.Renewals))
		override(&terms.FinePerDay, rule.FinePerDay)
		override(&terms.RequestFee, rule.RequestFee)
	}
	return terms
}

func selects[S ~string](selector, value S) bool {
	return selector == "" || strings.EqualFold(string(selector), string(value))
}

func override[T any](term, value *T) {
	if value != nil {
		*term = *value
	}
}

func (r *Rule) specificity() int {
	count := 0
	for _, selector := range []string{r.PatronType, r.ItemType, string(r.Branch)} {
		if selector != "" {
			count++
		}
	}
	return count
}

// NamesItemType reports whether some rule is for this type of copy.
func (l *Library) NamesItemType(itemType string) bool {
	return slices.ContainsFunc(l.Rules, func(r Rule) bool { return strings.EqualFold(r.ItemType, itemType) })
}

// NamesPatronType reports whether some rule is for this type of patron.
func (l *Library) NamesPatronType(patronType string) bool {
	return slices.ContainsFunc(l.Rules, func(r Rule) bool { return strings.EqualFold(r.PatronType, patronType) })
}

func (r *Rule) check(l *Library, place string, problems *fault.Problems) {
	if !slices.ContainsFunc(l.Branches, func(b Branch) bool { return selects(r.Branch, b.ID) }) && r.Branch != "" {
		problems.Addf(place+".branch", "%q is not the id of a branch", r.Branch)
	}
	count := func(name string, value *Count) {
		if value != nil && (*value < 0 || *value > maxRuleNumber) {
			problems.Addf(place+"."+name, "%d is not between 0 and %d", *value, maxRuleNumber)
		}
	}
	amount := func(name string, value *Money) {
		if value != nil && *value < 0 {
			problems.Addf(place+"."+name, "%s is negative", value)
		}
	}
	count("loan_days", r.LoanDays)
	count("renewals", r.Renewals)
	amount("fine_per_day", r.FinePerDay)
	amount("request_fee", r.RequestFee)
}
