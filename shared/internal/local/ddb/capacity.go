package ddb

// metered is the part of a request that asks what it cost.
type metered struct{ ReturnConsumedCapacity string }

type capacity struct {
	TableName     string
	CapacityUnits float64
}

func (m metered) wanted() bool {
	return m.ReturnConsumedCapacity != "" && m.ReturnConsumedCapacity != "NONE"
}

func (m metered) report(table string, units float64) *capacity {
	if !m.wanted() {
		return nil
	}
	return &capacity{table, units}
}

func (m metered) reportEach(unitsByTable map[string]float64) []capacity {
	if !m.wanted() {
		return nil
	}
	var all []capacity
	for table, units := range unitsByTable {
		all = append(all, capacity{table, units})
	}
	return all
}

func blocks(size, block int) float64 { return float64(max(1, (size+block-1)/block)) }

func readUnits(size int, consistent bool) float64 {
	if consistent {
		return blocks(size, 4<<10)
	}
	return blocks(size, 4<<10) / 2
}

func writeUnits(size int) float64 { return blocks(size, 1<<10) }
