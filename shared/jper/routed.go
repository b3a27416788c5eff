package jper

import (
	"math"
	"net/http"
	"net/url"
	"strconv"
	"time"

	"carrel/shared/internal/fault"
	"carrel/shared/internal/function"
	"carrel/shared/internal/jperwire"
	"carrel/shared/internal/routing"
	"carrel/shared/internal/store"
)

const (
	defaultPageSize = 25
	maxPageSize     = 100
)

// feedResponse has numbers where the specification has quotes, as JPER did.
type feedResponse struct {
	Since         string     `json:"since"`
	Page          int64      `json:"page"`
	PageSize      int64      `json:"pageSize"`
	Timestamp     string     `json:"timestamp"`
	Total         int64      `json:"total"`
	Notifications []outgoing `json:"notifications"`
}

// Routed lists routed notifications, oldest first: those of the repository in
// the path, or without one all of them.
func Routed(env *function.Env) function.Handler {
	return jperwire.Method(env, func(c jperwire.Call) error {
		query, err := parseFeedQuery(c.URL.Query())
		if err != nil {
			return err
		}
		query.Repository = routing.AccountID(c.PathValue("repository"))
		page, err := c.Deposits.Store.Feed(c.Context(), query)
		if err != nil {
			return err
		}
		answer := feedResponse{
			Since: routing.Timestamp(query.Since), Page: query.Page, PageSize: query.PageSize,
			Timestamp: routing.Timestamp(env.Now()), Total: page.Total, Notifications: []outgoing{},
		}
		for _, notification := range page.Notifications {
			answer.Notifications = append(answer.Notifications, newOutgoing(c.Request, notification))
		}
		return c.Reply(http.StatusOK, answer)
	})
}

func parseFeedQuery(values url.Values) (query store.FeedQuery, err error) {
	var problems fault.Problems
	if query.Since, err = time.Parse(time.DateOnly, values.Get("since")); err != nil {
		query.Since, err = time.Parse(time.RFC3339, values.Get("since"))
	}
	if query.Since = query.Since.Truncate(time.Second); err != nil {
		problems.Addf("since", "is required, as YYYY-MM-DD or YYYY-MM-DDThh:mm:ssZ")
	}
	number := func(name string, fallback, limit int64) int64 {
		if values.Get(name) == "" {
			return fallback
		}
		n, err := strconv.ParseInt(values.Get(name), 10, 64)
		if err != nil || n < 1 || n > limit {
			problems.Addf(name, "must be a whole number from 1 to %d", limit)
		}
		return n
	}
	query.Page, query.PageSize = number("page", 1, math.MaxInt32), number("pageSize", defaultPageSize, maxPageSize)
	return query, problems.Err()
}
