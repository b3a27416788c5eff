package store

import (
	"context"
	"time"

	"carrel/shared/internal/access"
	"carrel/shared/internal/fault"
)

// mailPatience keeps the sweep off a mail whose event is still on its way.
const mailPatience = 5 * time.Minute

func mailRecord(mail access.Mail) record {
	return newRecord(mailKey(mail.ID), mail).dueAt(dueMail, mail.Asked.Add(mailPatience)).expiringAt(mail.Asked.Add(access.MailLife))
}

// QueueMail stores a mail to be sent.
func (t *Table) QueueMail(ctx context.Context, mail access.Mail) error {
	return t.save(ctx, mailRecord(mail))
}

// QueueMail stores a mail with the change.
func (c *Change) QueueMail(mail access.Mail) { c.also = append(c.also, put(mailRecord(mail))) }

// Mail returns NotFound for one that has been sent.
func (t *Table) Mail(ctx context.Context, id string) (access.Mail, error) {
	return getValue[access.Mail](ctx, t, mailKey(id), fault.New(fault.NotFound, "there is no such mail"))
}

// DropMail forgets a mail.
func (t *Table) DropMail(ctx context.Context, id string) error { return t.erase(ctx, mailKey(id)) }

// UnsentMail returns up to limit mails that should have gone by now.
func (t *Table) UnsentMail(ctx context.Context, now time.Time, limit int) ([]access.Mail, error) {
	records, err := t.due(ctx, dueMail, now, limit)
	if err != nil {
		return nil, err
	}
	return decodeAll[access.Mail](records)
}
