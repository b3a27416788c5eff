package access

import (
	"time"

	"carrel/shared/internal/circulation"
)

// StaffRole is what a staff key may do.
type StaffRole string

// The roles.
const (
	Admin    StaffRole = "admin"    // everything
	DeskRole StaffRole = "desk"     // loans, requests, fees and patrons
	Importer StaffRole = "importer" // imports, for a nightly script
)

// StaffRoles lists them.
var StaffRoles = []StaffRole{Admin, DeskRole, Importer}

// StaffKey is what a key to the staff API stands for.
type StaffKey struct {
	ID      string                `json:"id"`
	Name    string                `json:"name"`
	Role    StaffRole             `json:"role"`
	Library circulation.LibraryID `json:"library,omitempty"` // empty for the whole consortium
	Created time.Time             `json:"created"`
}

// Reaches reports whether the key is for the library; an empty one is the consortium.
func (k *StaffKey) Reaches(library circulation.LibraryID) bool {
	return k.Library == "" || k.Library == library
}

// AuditLife is how long staff's changes stay on record.
const AuditLife = 2 * 366 * 24 * time.Hour

// Audit is the record of one change by staff.
type Audit struct {
	ID       string                `json:"id"` // given by the store
	Library  circulation.LibraryID `json:"library,omitempty"`
	At       time.Time             `json:"at"`
	Key      string                `json:"key"`
	KeyName  string                `json:"key_name"`
	Action   string                `json:"action"`
	Patron   circulation.PatronID  `json:"patron,omitempty"`
	Item     string                `json:"item,omitempty"`
	Detail   string                `json:"detail,omitempty"`
	Overrode []circulation.Refusal `json:"overrode,omitempty"`
}

// Did starts the record of a change.
func (k *StaffKey) Did(action string, library circulation.LibraryID, now time.Time, detail string) Audit {
	return Audit{Library: library, At: now.UTC(), Key: k.ID, KeyName: k.Name, Action: action, Detail: detail}
}
