package routing

import "time"

// AccountID names a publisher or a repository.
type AccountID string

// DepositID names a notification, and the upload that it came from.
type DepositID string

// Role is what a router account is for.
type Role string

// The roles.
const (
	Provider   Role = "provider"
	Repository Role = "repository"
)

// Account is a publisher or a repository.
type Account struct {
	ID      AccountID `json:"id"`
	Role    Role      `json:"role"`
	Name    string    `json:"name"`
	Created time.Time `json:"created"`
}

// Caller is what an API key stands for. The zero value is nobody.
type Caller struct {
	Account AccountID `json:"account"`
	Role    Role      `json:"role"`
}

// State is how far a deposit has come.
type State string

// The states. Only Waiting changes.
const (
	Waiting   State = "waiting"
	Routed    State = "routed"
	Unmatched State = "unmatched"
	Failed    State = "failed"
)

// Deposit is the router's record of a notification.
type Deposit struct {
	ID       DepositID `json:"id"`
	Provider AccountID `json:"provider"`
	State    State     `json:"state"`
	Cause    string    `json:"cause,omitempty"` // of Failed
	Warnings []string  `json:"warnings,omitempty"`
	Created  time.Time `json:"created"`
	Analysed time.Time `json:"analysed,omitzero"`
	Package  *Package  `json:"package,omitempty"`
}

// Package describes a deposit's zip.
type Package struct {
	Size     int64  `json:"size"`
	ETag     string `json:"etag"`
	PartSize int64  `json:"part_size,omitempty"` // with ETag, it lets a download be checked
}

// Notification is a deposit with what analysis made of it.
type Notification struct {
	Deposit
	Article Article
}

// Delivery records that a repository fetched an article's content.
type Delivery struct {
	Repository AccountID `json:"repository"`
	Kind       string    `json:"kind"`
	At         time.Time `json:"at"`
}

// AnalysisDate is now, to the second, but never before the log's last date:
// pollers resume from the last date that they saw.
func AnalysisDate(now, last time.Time) time.Time {
	if now = now.UTC().Truncate(time.Second); now.Before(last) {
		return last
	}
	return now
}
