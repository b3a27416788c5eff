package store

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestKeysKeepUsersTextApart(t *testing.T) {
	part := rapid.OneOf(rapid.StringOfN(rapid.RuneFrom([]rune("a#%$ +")), 0, 3, -1), rapid.StringN(300, 600, -1))
	rapid.Check(t, func(t *rapid.T) {
		a, b := rapid.SliceOfN(part, 2, 2).Draw(t, "a"), rapid.SliceOfN(part, 2, 2).Draw(t, "b")
		key := join(copyKind, a...)
		if (key == join(copyKind, b...)) != slices.Equal(a, b) || len(key) > 1024 || strings.Count(key, "#") != 2 || key >= lastOf(copyKind) {
			t.Fatalf("%q and %q give %q", a, b, key)
		}
	})
}

// A reader may get each record from a different moment. It must accept only
// the state that belongs to the head which it got.
func TestTornReadsAreNoticed(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		asPartition := func(state map[string]record) *partition {
			p := &partition{pk: "P", head: state[headKind]}
			for sk, r := range state {
				if sk != headKind && r.exists() {
					p.children = append(p.children, r)
				}
			}
			return p
		}
		sortKeys := []string{"LOAN#1", "LOAN#2", "LOAN#3"}
		history := []map[string]record{{}}
		for step := range 4 {
			var puts []record
			var deletes []key
			for _, sk := range sortKeys {
				switch rapid.IntRange(0, 2).Draw(t, "action") {
				case 0:
					puts = append(puts, record{PK: "P", SK: sk, Data: fmt.Sprint(step)})
				case 1:
					deletes = append(deletes, key{"P", sk})
				}
			}
			state := maps.Clone(history[step])
			writes, _ := asPartition(state).change(record{PK: "P", SK: headKind}, puts, deletes)
			for _, w := range writes {
				if state[w.record.SK] = w.record; w.action == deleteRecord {
					delete(state, w.record.SK)
				}
			}
			history = append(history, state)
		}

		moment := rapid.SampledFrom(history)
		ofHead := moment.Draw(t, "head")
		seen, whole := map[string]record{headKind: ofHead[headKind]}, true
		for _, sk := range sortKeys {
			seen[sk] = moment.Draw(t, sk)[sk]
			whole = whole && seen[sk] == ofHead[sk]
		}
		if err := asPartition(seen).checkWhole(headKind, loanKind); errors.Is(err, errContended) == whole {
			t.Fatalf("whole: %v, but got %v", whole, err)
		}
	})
}
