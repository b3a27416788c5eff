package routing

import "strings"

// ParseORCID reads an ORCID, bare or as a URL, and checks its last digit.
func ParseORCID(s string) (string, bool) {
	bare := strings.NewReplacer("-", "", " ", "").Replace(strings.ToUpper(lastSegment(s)))
	if len(bare) != 16 || strings.Trim(bare[:15], "0123456789") != "" {
		return "", false
	}
	total := 0
	for _, digit := range bare[:15] { // ISO 7064 MOD 11-2
		total = (total + int(digit-'0')) * 2
	}
	if bare[15] != "0123456789X"[(12-total%11)%11] {
		return "", false
	}
	return bare[:4] + "-" + bare[4:8] + "-" + bare[8:12] + "-" + bare[12:], true
}

// ParseROR reads a ROR id, bare, as a URL or after "ROR:", and returns the URL.
func ParseROR(s string) (string, bool) {
	bare := strings.ToLower(lastSegment(s))
	ok := len(bare) == 9 && bare[0] == '0' && strings.Trim(bare, "0123456789abcdefghjkmnpqrstvwxyz") == ""
	return "https://ror.org/" + bare, ok
}

func lastSegment(s string) string {
	s = strings.TrimRight(strings.TrimSpace(s), "/")
	return s[strings.LastIndexAny(s, "/:")+1:]
}

// hostOf reduces a URL, an e-mail address or a domain to its host name.
func hostOf(s string) string {
	s = strings.ToLower(strings.TrimSpace(s))
	if _, afterScheme, found := strings.Cut(s, "://"); found {
		s = afterScheme
	}
	s, _, _ = strings.Cut(s, "/")
	s = s[strings.LastIndex(s, "@")+1:]
	return strings.TrimPrefix(strings.Trim(s, "*."), "www.")
}
