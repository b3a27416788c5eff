package routing

import (
	"fmt"
	"testing"
)

func BenchmarkMatch(b *testing.B) {
	var article Metadata
	for i := range 10 {
		article.Author = append(article.Author, Author{Name: "A. Writer", Affiliation: fmt.Sprintf("Department of Physics, University of Town%d, Country", i)})
	}
	for _, repositories := range []int{100, 10_000} {
		configs := make([]SavedConfig, repositories)
		for i := range configs {
			configs[i] = SavedConfig{Repository: AccountID(fmt.Sprint(i)), Config: Config{NameVariants: []string{fmt.Sprintf("University of Town%d", i)}}}
		}
		index := NewIndex(configs)
		b.Run(fmt.Sprint(repositories, " repositories"), func(b *testing.B) {
			for b.Loop() {
				if routes := index.Match(article); len(routes) != len(article.Author) {
					b.Fatalf("%d routes", len(routes))
				}
			}
		})
	}
}
