package access

import (
	"strings"
	"testing"
)

func TestPasswords(t *testing.T) {
	hash := HashPassword("café au lait")
	if !strings.HasPrefix(hash, "$argon2id$v=19$m=19456,t=2,p=1$") || hash == HashPassword("café au lait") {
		t.Errorf("%s is not a salted hash at OWASP's settings", hash)
	}
	for _, tc := range []struct {
		hash, password string
		want           bool
	}{
		{hash, "cafe\u0301 au lait", true}, {hash, "cafe au lait", false}, {hash, hash, false}, {"", "", false},
	} {
		if VerifyPassword(tc.hash, tc.password) != tc.want {
			t.Errorf("%q against %q: want %v", tc.password, tc.hash, tc.want)
		}
	}
}

func TestForeignHashesAreNotTakenForPasswords(t *testing.T) {
	tail := strings.Repeat("a", 53)
	for password, good := range map[string]bool{
		"$2a$08$" + tail: true, "$5$ale": true, "plain": true,
		"$2a$31$" + tail: false, "$2a$08$" + tail[:40]: false, "$6$salt$" + tail: false,
	} {
		if err := CheckImportedPassword(password); (err == nil) != good {
			t.Errorf("%s: %v", password, err)
		}
	}
}
