package jats

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"html"
	"io"
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"carrel/shared/internal/text"
)

const (
	maxDepth = 200
	maxNodes = 1_000_000 // in the front matter
)

// node is an element, or text if it has no name. Namespaces are dropped:
// publishers use the same names with and without them.
type node struct {
	name     string
	attrs    []xml.Attr
	text     string
	children []*node
}

// ErrNotArticle means that the XML is something else, such as a manifest.
var ErrNotArticle = errors.New("its root element is not <article>")

var entityReference = regexp.MustCompile(`&([A-Za-z][A-Za-z0-9]{1,31});`)

// newDecoder knows the named entities of the JATS DTD, which HTML shares. It
// reads no DTD and expands no entity that the file itself declares.
func newDecoder(data []byte) (*xml.Decoder, error) {
	data, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), data)
	if err != nil {
		return nil, err
	}
	decoder := xml.NewDecoder(bytes.NewReader(data))
	decoder.Entity = map[string]string{}
	for rest := data; ; {
		at := entityReference.FindIndex(rest)
		if at == nil {
			break
		}
		reference := string(rest[at[0]:at[1]])
		if value := html.UnescapeString(reference); value == ";" || !strings.HasSuffix(value, ";") {
			decoder.Entity[reference[1:len(reference)-1]] = value
		}
		rest = rest[at[1]:]
	}
	decoder.CharsetReader = func(label string, input io.Reader) (io.Reader, error) {
		if utf8.Valid(data) { // whatever it declares: other encodings almost never pass for UTF-8
			return input, nil
		}
		encoding, err := htmlindex.Get(label)
		if err != nil {
			if encoding, _ = ianaindex.IANA.Encoding(label); encoding == nil {
				return nil, fmt.Errorf("unknown encoding %q", label)
			}
		}
		return encoding.NewDecoder().Reader(input), nil
	}
	return decoder, nil
}

// parse checks that all of the XML is well-formed, and keeps the article
// element with only its front matter.
func parse(data []byte) (*node, error) {
	decoder, err := newDecoder(data)
	if err != nil {
		return nil, err
	}
	var open []*node // nil stands for an element that is not kept
	for nodes := 0; nodes < maxNodes; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil, errors.New("it holds no XML element")
		}
		if err != nil {
			return nil, err
		}
		var parent *node
		if len(open) > 0 {
			parent = open[len(open)-1]
		}
		switch token := token.(type) {
		case xml.StartElement:
			var element *node
			switch name := token.Name.Local; {
			case len(open) == maxDepth:
				return nil, fmt.Errorf("it is nested more than %d elements deep", maxDepth)
			case len(open) == 0 && name != "article":
				return nil, ErrNotArticle
			case len(open) == 0:
				element = &node{name: name, attrs: token.Attr}
			case parent != nil && (len(open) > 1 || name == "front"):
				element = &node{name: name, attrs: token.Attr}
				parent.children, nodes = append(parent.children, element), nodes+1
			}
			open = append(open, element)
		case xml.EndElement:
			if open = open[:len(open)-1]; len(open) == 0 {
				return parent, nil
			}
		case xml.CharData:
			if parent != nil {
				parent.children, nodes = append(parent.children, &node{text: string(token)}), nodes+1
			}
		}
	}
	return nil, fmt.Errorf("its front matter has more than %d nodes", maxNodes)
}

// The methods below take a nil node for an element that is not there.

func (n *node) attr(name string) string {
	if n != nil {
		for _, attr := range n.attrs {
			if attr.Name.Local == name {
				return strings.TrimSpace(attr.Value)
			}
		}
	}
	return ""
}

func (n *node) is(names ...string) bool { return slices.Contains(names, n.name) }

// each yields the children with one of the names.
func (n *node) each(names ...string) iter.Seq[*node] {
	return func(yield func(*node) bool) {
		if n == nil {
			return
		}
		for _, child := range n.children {
			if child.is(names...) && !yield(child) {
				return
			}
		}
	}
}

// child follows the first child with each name in turn.
func (n *node) child(path ...string) *node {
	for _, name := range path {
		n = first(n.each(name))
	}
	return n
}

// below yields the outermost descendants with one of the names.
func (n *node) below(names ...string) iter.Seq[*node] {
	return func(yield func(*node) bool) { n.walk(names, yield) }
}

func (n *node) walk(names []string, yield func(*node) bool) bool {
	if n == nil {
		return true
	}
	for _, child := range n.children {
		if child.is(names...) {
			if !yield(child) {
				return false
			}
		} else if !child.walk(names, yield) {
			return false
		}
	}
	return true
}

func first(nodes iter.Seq[*node]) *node {
	for n := range nodes {
		return n
	}
	return nil
}

// plain is the text without markup, footnote marks and TeX source.
func (n *node) plain() string {
	var all strings.Builder
	n.writePlain(&all)
	return text.Clean(all.String())
}

func (n *node) writePlain(to *strings.Builder) {
	if n == nil {
		return
	}
	to.WriteString(n.text)
	for _, child := range n.children {
		switch {
		case child.is("xref", "fn", "label", "annotation", "annotation-xml", "contrib-group", "institution-id"):
		case child.is("tex-math") && first(n.each("math")) != nil:
		case child.is("break", "p"):
			to.WriteString(" ")
			child.writePlain(to)
		default:
			child.writePlain(to)
		}
	}
}
