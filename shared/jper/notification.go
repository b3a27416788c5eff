package jper

import (
	"fmt"
	"net/http"

	"carrel/shared/internal/deposits"
	"carrel/shared/internal/function"
	"carrel/shared/internal/jperwire"
	"carrel/shared/internal/routing"
)

// outgoing is the Outgoing Data Model.
type outgoing struct {
	ID       routing.DepositID `json:"id"`
	Created  string            `json:"created_date"`
	Analysed string            `json:"analysis_date,omitempty"`
	routing.Article
	Links []routing.Link `json:"links"` // always there: OPUS needs it
}

// providerView adds what only the provider may see. Clients know it by "provider".
type providerView struct {
	outgoing
	Provider struct {
		ID routing.AccountID `json:"id"`
		routing.Sender
	} `json:"provider"`
	Targets  []routing.Target `json:"targets,omitempty"`
	Status   routing.State    `json:"status"`
	Cause    string           `json:"cause,omitempty"`
	Warnings []string         `json:"warnings,omitempty"`
}

// newOutgoing makes every link the router's own, without a query: OPUS appends "?api_key=".
func newOutgoing(r *http.Request, n routing.Notification) outgoing {
	out := outgoing{ID: n.ID, Created: routing.Timestamp(n.Created), Article: n.Article, Links: []routing.Link{}}
	if !n.Analysed.IsZero() {
		out.Analysed = routing.Timestamp(n.Analysed)
	}
	content := jperwire.NotificationURL(r, n.ID) + "/content"
	if n.Package != nil {
		out.Links = append(out.Links, routing.Link{Type: "package", Format: "application/zip", URL: content, Packaging: n.Article.Content.PackagingFormat})
	}
	for i, link := range n.Article.Links {
		link.URL = fmt.Sprintf("%s/%d", content, i+1)
		out.Links = append(out.Links, link)
	}
	return out
}

func newProviderView(r *http.Request, view deposits.View) providerView {
	if view.State == routing.Waiting || view.State == routing.Failed {
		view.Article = view.Incoming.Article
		view.Article.Normalise() // the provider's client is as strict as any
	}
	links := view.Article.Links
	view.Article.Links = nil

	own := providerView{outgoing: newOutgoing(r, view.Notification), Targets: view.Incoming.Targets}
	own.Links = append(own.Links, links...)
	own.Provider.ID, own.Provider.Sender = view.Provider, view.Incoming.Provider
	own.Status, own.Cause, own.Warnings = view.State, view.Cause, view.Warnings
	return own
}

// Notification shows one notification: to its provider at any time, and to
// anyone once it is routed.
func Notification(env *function.Env) function.Handler {
	return jperwire.Method(env, func(c jperwire.Call) error {
		view, err := c.Deposits.View(c.Context(), c.Caller, c.ID())
		if err != nil {
			return err
		}
		if view.Incoming != nil {
			return c.Reply(http.StatusOK, newProviderView(c.Request, view))
		}
		return c.Reply(http.StatusOK, newOutgoing(c.Request, view.Notification))
	})
}
