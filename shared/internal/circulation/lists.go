package circulation

import "slices"

func find[T any](list []*T, wanted func(*T) bool) *T {
	if i := slices.IndexFunc(list, wanted); i >= 0 {
		return list[i]
	}
	return nil
}

func remove[T any](list *[]*T, gone *T) {
	*list = slices.DeleteFunc(*list, func(each *T) bool { return each == gone })
}

func mapEach[T, U any](list []T, convert func(T) U) []U {
	converted := make([]U, len(list))
	for i, each := range list {
		converted[i] = convert(each)
	}
	return converted
}
