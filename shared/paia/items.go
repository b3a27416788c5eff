package paia

import (
	"time"

	"carrel/shared/internal/access"
	"carrel/shared/internal/circulation"
	"carrel/shared/internal/function"
)

const statusHeld = 3

type documents struct {
	Doc []document `json:"doc"`
}

// document has its times on the library's clock: BibApp shows their first ten characters.
type document struct {
	Status    int    `json:"status"`
	Item      string `json:"item,omitempty"`
	Edition   string `json:"edition,omitempty"`
	About     string `json:"about,omitempty"`
	Label     string `json:"label,omitempty"`
	Queue     int    `json:"queue"`
	Renewals  int    `json:"renewals"`
	Reminder  int    `json:"reminder"`
	StartTime string `json:"starttime,omitempty"`
	EndTime   string `json:"endtime,omitempty"`
	CanCancel bool   `json:"cancancel"`
	CanRenew  bool   `json:"canrenew"`
	Storage   string `json:"storage,omitempty"`
}

// Items answers PAIA core's items method.
func Items(env *function.Env) function.Handler {
	return method(env, func(c call) (any, error) {
		session, err := c.session(access.ReadItems)
		if err != nil {
			return nil, err
		}
		items, err := c.lending.Items(c.Context(), session)
		if err != nil {
			return nil, err
		}
		answer := documents{Doc: []document{}}
		for _, loan := range items.Loans {
			answer.Doc = append(answer.Doc, loanDocument(c.library, loan, items.Editions[loan.Document]))
		}
		return answer, nil
	})
}

func loanDocument(library *circulation.Library, loan *circulation.Loan, edition circulation.Edition) document {
	return document{
		Status: statusHeld, Item: library.ItemURI(loan.Barcode), Edition: library.DocumentURI(loan.Document),
		About: edition.About(), Label: loan.CallNumber, Storage: library.Branch(loan.Branch).Name,
		StartTime: library.Local(loan.Start).Format(time.RFC3339),
		EndTime:   library.EndOf(loan.Due).Format(time.RFC3339),
	}
}
