package local

import (
	"crypto/rand"
	"encoding/json"
	"fmt"
	"mime"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"time"
)

const sendEmailPath = "/v2/email/outbound-emails"

// Mailbox stands in for SES: each mail becomes a file in the folder.
type Mailbox struct {
	Dir string
	// Delivered, if set, is told of each file.
	Delivered func(path string)
}

func (m Mailbox) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	type content struct{ Data string }
	var mail struct {
		FromEmailAddress string
		Destination      struct{ ToAddresses []string }
		Content          struct {
			Simple struct {
				Subject content
				Body    struct{ Text content }
			}
		}
	}
	if err := json.NewDecoder(r.Body).Decode(&mail); err != nil {
		http.Error(w, err.Error(), http.StatusBadRequest)
		return
	}
	now := time.Now()
	file := fmt.Sprintf("From: %s\nTo: %s\nDate: %s\nSubject: %s\nContent-Type: text/plain; charset=utf-8\nContent-Transfer-Encoding: 8bit\n\n%s",
		mail.FromEmailAddress, strings.Join(mail.Destination.ToAddresses, ", "), now.Format(time.RFC1123Z),
		mime.QEncoding.Encode("utf-8", mail.Content.Simple.Subject.Data), mail.Content.Simple.Body.Text.Data)
	name := now.UTC().Format("20060102-150405.000000-") + rand.Text()[:4]
	path := filepath.Join(m.Dir, name+".eml")
	if err := m.write(path, file); err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	if m.Delivered != nil {
		m.Delivered(path)
	}
	_, _ = fmt.Fprintf(w, `{"MessageId":%q}`, name)
}

// write lets no reader see half a mail.
func (m Mailbox) write(path, file string) error {
	if err := os.MkdirAll(m.Dir, 0o700); err != nil {
		return err
	}
	if err := os.WriteFile(path+".new", []byte(file), 0o600); err != nil {
		return err
	}
	return os.Rename(path+".new", path)
}
