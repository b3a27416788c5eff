package access

import "time"

// StaffRole is what a staff key may do.
type StaffRole string

// Admin may do everything, in every library.
const Admin StaffRole = "admin"

// StaffKey is what a key to the staff API stands for.
type StaffKey struct {
	ID      string    `json:"id"`
	Name    string    `json:"name"`
	Role    StaffRole `json:"role"`
	Created time.Time `json:"created"`
}
