package daia

import (
	"cmp"
	"time"

	"carrel/shared/internal/circulation"
	"carrel/shared/internal/lending"
)

type response struct {
	Institution entity     `json:"institution"`
	Timestamp   string     `json:"timestamp"`
	Document    []document `json:"document"`
}

type entity struct {
	ID      string `json:"id,omitempty"`
	Content string `json:"content,omitempty"`
}

type document struct {
	ID        string `json:"id"`
	Requested string `json:"requested"`
	About     string `json:"about,omitempty"`
	Item      []item `json:"item,omitempty"`
}

type item struct {
	ID          string     `json:"id"`
	Label       string     `json:"label,omitempty"`
	Part        string     `json:"part,omitempty"`
	Chronology  chronology `json:"chronology,omitzero"`
	Department  entity     `json:"department"`
	Storage     entity     `json:"storage,omitzero"`
	Available   []service  `json:"available,omitempty"`
	Unavailable []service  `json:"unavailable,omitempty"`
}

type chronology struct {
	About string `json:"about"`
}

type service struct {
	Service string `json:"service"`
	// Expected is a plain date: VuFind would shift one with a zone into its own.
	Expected string `json:"expected,omitempty"`
	Queue    int    `json:"queue,omitempty"`
	// Href is the clients' request button, so it is there exactly if a request would be accepted.
	Href string `json:"href,omitempty"`
}

func newResponse(library *circulation.Library, found []lending.Found, now time.Time) response {
	answer := response{
		Institution: entity{ID: library.URI, Content: library.Name},
		Timestamp:   library.Local(now).Format(time.RFC3339),
		Document:    make([]document, len(found)),
	}
	today := library.Day(now)
	for i, doc := range found {
		answer.Document[i] = document{ID: library.DocumentURI(doc.ID), Requested: doc.Requested, About: doc.About()}
		for _, held := range doc.Copies {
			answer.Document[i].Item = append(answer.Document[i].Item, newItem(library, doc.Edition, held, today))
		}
	}
	return answer
}

func newItem(library *circulation.Library, edition circulation.Edition, held *circulation.Copy, today circulation.Date) item {
	it := item{
		ID: library.ItemURI(held.Barcode), Label: held.CallNumber, Chronology: chronology{held.Volume},
		Department: entity{Content: library.Branch(held.Branch).Name}, Storage: entity{Content: held.Location},
	}
	if held.Volume != "" {
		it.Part = "narrower"
	}
	state := library.Availability(held, "", today)
	// Both are always stated: BibApp fails on a copy that has only one.
	it.add(service{Service: "presentation"}, true, state)
	loan := service{Service: "loan"}
	if state.Requestable {
		loan.Href = library.RequestPage(edition.ID)
	}
	if state.Lendable && state.Returns {
		loan.Queue = edition.Waiting.For(held.Barcode)
	}
	it.add(loan, state.Lendable, state)
	return it
}

func (it *item) add(s service, offered bool, state circulation.Availability) {
	if offered && state.Here {
		it.Available = append(it.Available, s)
		return
	}
	if offered && state.Returns {
		s.Expected = cmp.Or(string(state.Expected), "unknown")
	}
	it.Unavailable = append(it.Unavailable, s)
}
