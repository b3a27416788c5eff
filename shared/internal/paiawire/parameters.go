package paia

import (
	"bytes"
	"encoding/json"
	"mime"
	"net/http"
	"net/url"
	"strings"

	"carrel/shared/internal/fault"
	"carrel/shared/internal/web"
)

// parameters reads an auth request: a form as specified, JSON as VuFind sends
// it, or the query as BibApp does.
func (c call) parameters() (url.Values, error) {
	values := c.URL.Query()
	body, err := web.Body(c.Request)
	if err != nil || c.Method == http.MethodGet || len(body) == 0 {
		return values, err
	}
	mediaType, _, _ := mime.ParseMediaType(c.Header.Get("Content-Type"))
	switch {
	case mediaType == "application/json" || bytes.HasPrefix(body, []byte("{")):
		return values, addJSON(values, body)
	case mediaType != "application/x-www-form-urlencoded" && mediaType != "":
		return nil, fault.New(fault.Malformed, "the body must be application/x-www-form-urlencoded or application/json")
	}
	form, err := url.ParseQuery(strings.ReplaceAll(string(body), ";", "%3B"))
	if err != nil {
		return nil, fault.New(fault.Malformed, "the body is not a valid form")
	}
	for name, value := range form {
		values[name] = value
	}
	return values, nil
}

// addJSON takes numbers too: clients send card numbers and PINs that way.
func addJSON(values url.Values, body []byte) error {
	var fields map[string]json.RawMessage
	if err := web.DecodeJSON(body, &fields, web.IgnoreUnknown); err != nil {
		return err
	}
	for name, raw := range fields {
		var text string
		var number json.Number
		if json.Unmarshal(raw, &text) == nil {
			values.Set(name, text)
		} else if json.Unmarshal(raw, &number) == nil {
			values.Set(name, number.String())
		}
	}
	return nil
}
