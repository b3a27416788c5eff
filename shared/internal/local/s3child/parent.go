// Package s3child runs versitygw as S3. It changes the working directory and
// allows one instance in a process, so it gets a child process of the same
// binary, which ends when its parent does.
package s3child

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
)

const (
	dirVariable    = "CARREL_S3_CHILD_DIR"
	socketVariable = "CARREL_S3_CHILD_SOCKET"
	secretVariable = "CARREL_S3_CHILD_SECRET" //nolint:gosec // its name
	readyLine      = "carrel: S3 is ready"
)

// Child is the running server.
type Child struct {
	// Transport reaches it, whatever host a request names.
	Transport *http.Transport
	// Exited is closed when it has ended.
	Exited chan struct{}

	lifeline io.Closer
	stderr   bytes.Buffer
}

// Start serves the objects in dir to those who sign with secret.
func Start(dir, secret string) (*Child, error) {
	binary, err := os.Executable()
	if err != nil {
		return nil, err
	}
	// Not in dir: a socket's path may have only about 100 bytes.
	socketDir, err := os.MkdirTemp("", "carrel")
	if err != nil {
		return nil, err
	}
	socket := filepath.Join(socketDir, "s3")
	child := &Child{Exited: make(chan struct{}), Transport: &http.Transport{
		DisableCompression: true, MaxIdleConnsPerHost: 100,
		DialContext: func(ctx context.Context, _, _ string) (net.Conn, error) {
			return new(net.Dialer).DialContext(ctx, "unix", socket)
		},
	}}

	command := exec.Command(binary) //nolint:gosec,noctx // this very program; it ends with its standard input
	command.Env = append(os.Environ(), dirVariable+"="+dir, socketVariable+"="+socket, secretVariable+"="+secret)
	command.Stderr = &child.stderr
	if child.lifeline, err = command.StdinPipe(); err != nil {
		return nil, err
	}
	stdout, err := command.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if err := command.Start(); err != nil {
		return nil, fmt.Errorf("start S3: %w", err)
	}
	ready := false
	for lines := bufio.NewScanner(stdout); !ready && lines.Scan(); {
		ready = lines.Text() == readyLine
	}
	go func() {
		_, _ = io.Copy(io.Discard, stdout)
		_ = command.Wait() // Err tells why
		_ = os.RemoveAll(socketDir)
		close(child.Exited)
	}()
	if !ready {
		return nil, child.Err()
	}
	return child, nil
}

// Err waits for the child to end, and returns its last words.
func (c *Child) Err() error {
	<-c.Exited
	return fmt.Errorf("the local S3 has stopped: %s", bytes.TrimSpace(c.stderr.Bytes()))
}

// Stop ends the child and waits for it.
func (c *Child) Stop() {
	_ = c.lifeline.Close()
	<-c.Exited
}
