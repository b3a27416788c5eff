//go:build !emulator

package ddb_test

import (
	"testing"

	"github.com/aws/aws-sdk-go-v2/aws"
)

func implementation(t *testing.T) (config aws.Config, knownFaults map[string]string) {
	_, config = startEngine(t)
	return config, nil
}
