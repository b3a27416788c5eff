package ddb

import (
	"regexp"
	"strings"
)

const maxExpression = 4 << 10

// placeholders are the names and values that a request's expressions refer to.
type placeholders struct {
	ExpressionAttributeNames  map[string]string
	ExpressionAttributeValues item
}

// condition is a parsed ConditionExpression. The item is nil if there is none.
type condition func(item) bool

var tokenPattern = regexp.MustCompile(`[#:]?\w+|<=|>=|<>|\S`)

// parser reads comparisons, attribute_exists and attribute_not_exists, joined
// by AND and OR. Names must be placeholders, which keeps DynamoDB's list of
// reserved words out of the engine.
type parser struct {
	placeholders
	tokens []string
	used   map[string]bool
	err    error
}

func newParser(given placeholders, expression string) *parser {
	p := &parser{placeholders: given, used: map[string]bool{}, tokens: tokenPattern.FindAllString(expression, -1)}
	if len(expression) > maxExpression {
		p.fail(invalid("the expression has exceeded the maximum of %d bytes", maxExpression))
	}
	return p
}

func parseCondition(expression *string, given placeholders) (condition, error) {
	if expression == nil {
		return func(item) bool { return true }, newParser(given, "").finish()
	}
	p := newParser(given, *expression)
	holds := p.or()
	return holds, p.finish()
}

func (p *parser) finish() error {
	switch {
	case p.err != nil:
		return p.err
	case len(p.tokens) > 0:
		return unsupported("%q in an expression", p.tokens[0])
	case len(p.used) != len(p.ExpressionAttributeNames)+len(p.ExpressionAttributeValues):
		return invalid("a name or value is unused in the expressions")
	}
	return nil
}

func (p *parser) fail(err error) {
	if p.err == nil {
		p.err = err
	}
	p.tokens = nil
}

func (p *parser) next() string {
	if len(p.tokens) == 0 {
		p.fail(invalid("the expression ends too early"))
		return ""
	}
	token := p.tokens[0]
	p.tokens = p.tokens[1:]
	return token
}

func (p *parser) accept(token string) bool {
	if len(p.tokens) == 0 || !strings.EqualFold(p.tokens[0], token) {
		return false
	}
	p.next()
	return true
}

func (p *parser) expect(token string) {
	if got := p.next(); got != token {
		p.fail(invalid("syntax error: expected %q, found %q", token, got))
	}
}

func (p *parser) or() condition {
	left := p.and()
	if !p.accept("OR") {
		return left
	}
	right := p.or()
	return func(it item) bool { return left(it) || right(it) }
}

func (p *parser) and() condition {
	left := p.term()
	if !p.accept("AND") {
		return left
	}
	right := p.and()
	return func(it item) bool { return left(it) && right(it) }
}

func (p *parser) term() condition {
	switch token := p.next(); token {
	case "(":
		inner := p.or()
		p.expect(")")
		return inner
	case "attribute_exists", "attribute_not_exists":
		p.expect("(")
		name := p.name(p.next())
		p.expect(")")
		return func(it item) bool {
			_, exists := it[name]
			return exists == (token == "attribute_exists")
		}
	default:
		return p.comparison(p.name(token))
	}
}

var comparisons = map[string]func(order int) bool{
	"=":  func(order int) bool { return order == 0 },
	"<":  func(order int) bool { return order < 0 },
	"<=": func(order int) bool { return order <= 0 },
	">":  func(order int) bool { return order > 0 },
	">=": func(order int) bool { return order >= 0 },
}

func (p *parser) comparison(name string) condition {
	operator := p.next()
	holds, known := comparisons[operator]
	if !known {
		p.fail(unsupported("the operator %q", operator))
	}
	operand := p.value(p.next())
	return func(it item) bool {
		order, ok := it[name].compare(operand)
		return ok && holds(order)
	}
}

func (p *parser) name(token string) string {
	name, defined := p.ExpressionAttributeNames[token]
	if !defined {
		p.fail(invalid("%q is not a defined #name; the local engine takes no other names", token))
	}
	p.used[token] = true
	return name
}

func (p *parser) value(token string) value {
	v, defined := p.ExpressionAttributeValues[token]
	if !defined {
		p.fail(invalid("%q is not a defined :value", token))
	} else if err := v.check(); err != nil {
		p.fail(err)
	}
	p.used[token] = true
	return v
}
