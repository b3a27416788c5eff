package importfile

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"go.yaml.in/yaml/v3"

	"carrel/shared/internal/circulation"
	"carrel/shared/internal/textfile"
)

const maxLibraryFile = 1 << 20

var (
	unknownKey = regexp.MustCompile(`field (\S+) not found in type \S+`)
	wrongType  = regexp.MustCompile("cannot unmarshal !!\\w+ (`.*` )?into (\\S+)")
)

// Library reads a library file in YAML, or in JSON, which YAML includes. A key
// that it does not know is an error: a misspelt rule must not go unnoticed.
func Library(file io.Reader) (*circulation.Library, error) {
	decoder := yaml.NewDecoder(textfile.Decode(io.LimitReader(file, maxLibraryFile)))
	decoder.KnownFields(true)
	var library circulation.Library
	err := decoder.Decode(&library)
	if typeErr, ok := errors.AsType[*yaml.TypeError](err); ok {
		return nil, errors.New(inUsersWords(strings.Join(typeErr.Errors, "; ")))
	}
	switch {
	case errors.Is(err, io.EOF):
		return nil, errors.New("the file is empty")
	case err != nil:
		return nil, errors.New(strings.TrimPrefix(err.Error(), "yaml: "))
	}
	var another any
	if err := decoder.Decode(&another); !errors.Is(err, io.EOF) && (err != nil || another != nil) {
		return nil, errors.New("more follows after the library; put each library in its own file")
	}
	return &library, nil
}

// inUsersWords takes Go's type names out of the parser's messages.
func inUsersWords(message string) string {
	message = unknownKey.ReplaceAllString(message, `unknown key "$1"`)
	return wrongType.ReplaceAllStringFunc(message, func(found string) string {
		parts := wrongType.FindStringSubmatch(found)
		expected := "a single value"
		switch goType := parts[2]; {
		case strings.HasPrefix(goType, "[]"):
			expected = "a list"
		case strings.HasPrefix(goType, "bool"):
			expected = "true or false"
		case strings.HasPrefix(goType, "circulation.") && parts[1] != "":
			expected = "keys with values"
		}
		return fmt.Sprintf("the value %sshould be %s", parts[1], expected)
	})
}
