package circulation

import (
	"encoding/base64"
	"strings"
	"time"

	"carrel/shared/internal/text"
)

// Account is a patron with what they have from the library.
type Account struct {
	Patron
	Loans []*Loan
}

// Patron is a person with a library card.
type Patron struct {
	ID       PatronID `json:"id"`
	Name     string   `json:"name"`
	Username string   `json:"username,omitempty"`
	Email    string   `json:"email,omitempty"`
	Address  string   `json:"address,omitempty"`
	Type     string   `json:"type,omitempty"`
	Expires  Date     `json:"expires,omitempty"` // the card's last valid day
	Login    Login    `json:"login"`
}

// Login is what proves a patron's identity.
type Login struct {
	PasswordHash string `json:"password,omitempty"`
	// Generation is stamped on every token. It is random, not counted, so that
	// erasing and importing a patron again revives none.
	Generation string `json:"generation"`
}

// Loan is the patron's side of a copy that is lent.
type Loan struct {
	Document   DocumentID `json:"document"`
	Barcode    Barcode    `json:"barcode"`
	CallNumber string     `json:"call_number,omitempty"`
	ItemType   string     `json:"type,omitempty"`
	Branch     BranchID   `json:"branch"` // where it was lent; its rules and calendar apply
	Start      time.Time  `json:"start"`
	Due        Date       `json:"due"`
}

// Loan returns the patron's loan of that copy, or nil.
func (a *Account) Loan(barcode Barcode) *Loan {
	return find(a.Loans, func(l *Loan) bool { return l.Barcode == barcode })
}

func (p *Patron) isExpired(today Date) bool { return p.Expires != "" && p.Expires < today }

// FoldUsername gives the form in which user names are compared.
func FoldUsername(name string) string { return strings.ToLower(text.Clean(name)) }

// IsCalled reports whether name is the patron's id, alias or user name.
func (p *Patron) IsCalled(name string) bool {
	return ParsePatronID(name) == p.ID || p.Username != "" && FoldUsername(name) == FoldUsername(p.Username)
}

const aliasPrefix = "id~"

// InPath is the id itself if it survives a URL path unescaped, as VuFind sends
// it, and otherwise a stable alias that does.
func (id PatronID) InPath() string {
	if madeOf(string(id), lowerCase+upperCase+digits+"-_.@:") && !madeOf(string(id), ".") {
		return string(id)
	}
	return aliasPrefix + base64.RawURLEncoding.EncodeToString([]byte(id))
}

// ParsePatronID takes an id or its alias.
func ParsePatronID(s string) PatronID {
	if encoded, ok := strings.CutPrefix(s, aliasPrefix); ok {
		if id, err := base64.RawURLEncoding.DecodeString(encoded); err == nil && PatronID(id).InPath() == s {
			return PatronID(id)
		}
	}
	return PatronID(s)
}
