package routing

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// plainLetters spells out what decomposing leaves behind.
var plainLetters = strings.NewReplacer(
	"&", " and ", "ß", "ss", "æ", "ae", "œ", "oe", "ø", "o", "ł", "l", "đ", "d", "ı", "i", "'", "", "’", "",
)

// words splits s at punctuation and folds case and accents.
func words(s string) []string {
	unaccented := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKD.String(s))
	return strings.FieldsFunc(plainLetters.Replace(unaccented), isPunctuation)
}

func isPunctuation(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }

// squeezed is the same for "EP/R513301/1" and "ep r513301-1".
func squeezed(s string) string { return strings.Join(words(s), "") }
