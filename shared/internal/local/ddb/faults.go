package ddb

// Fault is something that DynamoDB does under load. An engine with one writer
// at a time never would, so tests ask for it.
type Fault int

// The faults. One that does not apply to an operation leaves it alone.
const (
	NoFault    Fault = iota
	Throttle         // refused before anything happens
	Conflict         // a write meets another transaction
	FailBefore       // a 500, and nothing was applied
	FailAfter        // a 500, although the write was applied
	Hang             // no answer until the caller gives up
	Partial          // a page of one item, or half a batch
)

// Inject makes the engine ask choose before every operation, such as "Query".
// choose is called concurrently. Nil ends the faults.
func (e *Engine) Inject(choose func(operation string) Fault) { e.chooseFault.Store(&choose) }

func (e *Engine) faultFor(operation string) Fault {
	if choose := e.chooseFault.Load(); choose != nil && *choose != nil {
		return (*choose)(operation)
	}
	return NoFault
}
