package ddb

import "testing"

func FuzzCondition(f *testing.F) {
	for _, seed := range []string{"#a = :v", "(#a < :v OR attribute_exists(#a)) AND #a >= :v", "((", "ADD #a :v SET #a = :v", "#a <> :v", ""} {
		f.Add(seed)
	}
	given := placeholders{map[string]string{"#a": "A"}, item{":v": {N: new("1")}}}
	f.Fuzz(func(t *testing.T, expression string) {
		_ = (&updateRequest{placeholders: given, UpdateExpression: expression}).applyTo(item{"A": {S: new("")}})
		holds, err := parseCondition(&expression, given)
		if err != nil {
			return
		}
		wrapped := "(" + expression + ")"
		same, err := parseCondition(&wrapped, given)
		for _, it := range []item{nil, {"A": {N: new("1")}}, {"A": {S: new("1")}}} {
			if err == nil && holds(it) != same(it) {
				t.Errorf("parentheses change what %q means", expression)
			}
		}
	})
}
