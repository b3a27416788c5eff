//go:build emulator

package ddb_test

import (
	"net/http"
	"os"
	"testing"

	"github.com/aws/aws-sdk-go-v2/aws"

	"carrel/shared/internal/local"
)

// motoFaults are the checks on which moto 5.1 departs from DynamoDB's
// documentation. Each must still fail there, so the list cannot go stale.
var motoFaults = map[string]string{
	"an item may have exactly 400 KB":                                             "its limit is a little lower",
	"an unused placeholder is refused":                                            "it accepts one in PutItem",
	"a range that runs backwards is refused":                                      "it answers with no items",
	"a transaction has one action for each item":                                  "it overlooks a ConditionCheck on the same item",
	"a transaction has at most 4 MB":                                              "it has no such limit",
	"a request token makes a transaction safe to resend":                          "it ignores the token",
	"a query rounds its sum to 4 KB, and a batch each item":                       "it reports fixed capacity units",
	"writes cost a unit for each KB and index entry, and double in a transaction": "it reports fixed capacity units",
}

func implementation(t *testing.T) (config aws.Config, knownFaults map[string]string) {
	endpoint := os.Getenv("AWS_ENDPOINT_URL")
	if endpoint == "" {
		t.Fatal("run these tests with `make test-aws`")
	}
	request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, endpoint+"/moto-api/", http.NoBody)
	if err != nil {
		t.Fatal(err)
	}
	dashboard, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer dashboard.Body.Close()
	if dashboard.StatusCode == http.StatusOK {
		knownFaults = motoFaults
	}
	return local.Config(endpoint, local.EmulatorCredential, local.EmulatorCredential), knownFaults
}
