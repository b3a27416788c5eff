// Package mail is the worker that sends mail through SES. No one waits for it,
// so the time that it takes tells no one whether a patron exists.
package mail

import (
	"context"
	"errors"
	"fmt"

	"github.com/aws/aws-lambda-go/events"
	"github.com/aws/aws-sdk-go-v2/service/sesv2"
	"github.com/aws/aws-sdk-go-v2/service/sesv2/types"

	"carrel/shared/internal/access"
	"carrel/shared/internal/accounts"
	"carrel/shared/internal/fault"
	"carrel/shared/internal/function"
	"carrel/shared/internal/i18n"
	"carrel/shared/internal/store/bucket"
)

type message struct{ to, subject, body string }

// Send handles the bucket's events for queued mail. A mail is dropped only
// after it has gone, so a failure in between can send it twice.
func Send(env *function.Env) function.Handler {
	ses := sesv2.NewFromConfig(env.AWS)
	return function.Worker(env, func(ctx context.Context, event events.S3Event) error {
		return bucket.EachRequested(event, func(id string) error {
			mail, err := env.Table.Mail(ctx, id)
			if fault.Is(err, fault.NotFound) {
				return nil
			}
			var m message
			if err == nil && env.Now().Sub(mail.Asked) < access.MailLife {
				m, err = compose(ctx, env, mail)
			}
			if err == nil && m.to != "" {
				err = send(ctx, ses, env.MailFrom, m)
			}
			if err != nil {
				return err
			}
			return env.Table.DropMail(ctx, id)
		})
	})
}

// compose uses no text that a patron could have written. It gives no address if nothing is to be sent.
func compose(ctx context.Context, env *function.Env, mail access.Mail) (message, error) {
	library, err := env.Table.Library(ctx, mail.Library)
	if err != nil {
		return message{}, err
	}
	translate := i18n.In(mail.Language)
	if mail.OldAddress != "" {
		return message{
			mail.OldAddress, translate("%s: your e-mail address has been changed", library.Name),
			translate("The e-mail address of your account at %s has been changed.\n\nIf that was not you, please tell the library at once.\n", library.Name),
		}, nil
	}
	patrons := accounts.Patrons{Service: accounts.Service{Table: env.Table, Now: env.Now()}, Library: library}
	secret, to, err := patrons.MakeResetLink(ctx, mail)
	return message{
		to, translate("%s: set a new password", library.Name),
		translate("To set a new password for your account at %s, open this link within an hour:\n\n%s\n\nIf you did not ask for this, you need do nothing: your password stays as it is.\n",
			library.Name, mail.Page+"?token="+string(secret)),
	}, err
}

func send(ctx context.Context, ses *sesv2.Client, from string, m message) error {
	if from == "" {
		return errors.New("no mail can be sent: set the stack's parameter MailFrom")
	}
	content := func(text string) *types.Content { return &types.Content{Data: &text, Charset: new("UTF-8")} }
	_, err := ses.SendEmail(ctx, &sesv2.SendEmailInput{
		FromEmailAddress: &from, Destination: &types.Destination{ToAddresses: []string{m.to}},
		Content: &types.EmailContent{Simple: &types.Message{Subject: content(m.subject), Body: &types.Body{Text: content(m.body)}}},
	})
	if err != nil {
		return fmt.Errorf("send a mail: %w", err)
	}
	return nil
}
