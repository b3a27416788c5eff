package imports

import (
	"context"

	"carrel/shared/internal/circulation"
	"carrel/shared/internal/fault"
)

// loginNames says who logs in by which name, for the names that some rows use.
// Patrons log in by user name, id or card, so those must not clash either.
type loginNames struct {
	ids        []circulation.PatronID
	byUsername map[string]circulation.PatronID
	byCard     map[string]circulation.PatronID
	byID       map[circulation.PatronID]*circulation.Patron
}

func (im Importer) readLoginNames(ctx context.Context, patrons []patronImport) (names loginNames, err error) {
	var usernames, asCards []string
	var asIDs []circulation.PatronID
	for _, each := range patrons {
		names.ids, usernames = append(names.ids, each.row.ID), append(usernames, circulation.FoldUsername(string(each.row.ID)))
		if name := each.row.Username; name != nil && *name != "" {
			usernames, asIDs = append(usernames, circulation.FoldUsername(*name)), append(asIDs, circulation.PatronID(*name))
			asCards = append(asCards, *name)
		}
	}
	if names.byUsername, err = im.Table.PatronsByUsername(ctx, im.Library.ID, usernames); err == nil {
		names.byID, err = im.Table.Patrons(ctx, im.Library.ID, asIDs)
	}
	if err == nil {
		names.byCard, err = im.Table.PatronsByCard(ctx, im.Library.ID, asCards)
	}
	return names, err
}

func (n loginNames) conflict(row *circulation.PatronRow) error {
	if owner, taken := n.byUsername[circulation.FoldUsername(string(row.ID))]; taken && owner != row.ID {
		return fault.New(fault.Refused, "id: %q is the user name of patron %q", row.ID, owner)
	}
	if row.Username == nil {
		return nil
	}
	if owner, taken := n.byUsername[circulation.FoldUsername(*row.Username)]; taken && owner != row.ID {
		return fault.New(fault.Refused, "username: %q belongs to patron %q; if this is their new card, record it with carrel patron recard", *row.Username, owner)
	}
	if owner, taken := n.byCard[*row.Username]; taken && owner != row.ID {
		return fault.New(fault.Refused, "username: %q is the card of another patron", *row.Username)
	}
	if other := n.byID[circulation.PatronID(*row.Username)]; other != nil && other.ID != row.ID {
		return fault.New(fault.Refused, "username: %q is the id of another patron", *row.Username)
	}
	return nil
}

// note lets the later rows see what this one has freed and taken.
func (n loginNames) note(before, after circulation.Patron) {
	delete(n.byUsername, circulation.FoldUsername(before.Username))
	if after.Username != "" {
		n.byUsername[circulation.FoldUsername(after.Username)] = after.ID
	}
	n.byID[after.ID] = &after
}
