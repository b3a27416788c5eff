// Package carrel embeds the deployment's template, which go:embed cannot
// reach from a folder below.
package carrel

import _ "embed"

// Template is template.yaml.
//
//go:embed template.yaml
var Template string
