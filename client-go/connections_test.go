package malleable_test

import (
	"crypto/tls"
	"crypto/x509"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	malleable "malleable.example/malleable.git/client-go"
)

func TestMutualTLSAndToken(t *testing.T) {
	dir := t.TempDir()
	check(t, exec.Command("../conformance/make-certificates", dir).Run())
	check(t, os.WriteFile(dir+"/token", []byte("open-sesame\n"), 0o600))
	byIP := startServer(t, "--tls-cert="+dir+"/server.pem", "--tls-key="+dir+"/server.key",
		"--tls-client-ca="+dir+"/ca.pem", "--token-file="+dir+"/token").address
	named := byName(byIP)

	authority, err := os.ReadFile(dir + "/ca.pem")
	check(t, err)
	roots := x509.NewCertPool()
	roots.AppendCertsFromPEM(authority)
	identity, err := tls.LoadX509KeyPair(dir+"/client.pem", dir+"/client.key")
	check(t, err)
	mutual := &tls.Config{RootCAs: roots, Certificates: []tls.Certificate{identity}}

	for name, c := range map[string]struct {
		addresses, token string
		config           *tls.Config
		want             codes.Code
	}{
		"one address":    {named, "open-sesame\n", mutual, codes.OK},
		"a list":         {byIP + "," + named, "open-sesame", mutual, codes.OK},
		"wrong token":    {named, "wrong", mutual, codes.Unauthenticated},
		"no certificate": {named, "open-sesame", &tls.Config{RootCAs: roots}, codes.Unavailable},
		"wrong name":     {byIP, "open-sesame", mutual, codes.Unavailable},
	} {
		client := connect(t, c.addresses, malleable.WithTLS(c.config), malleable.WithToken(c.token))
		if _, err := client.MeetDeadlines(t.Context(), nil, 1); status.Code(err) != c.want {
			t.Errorf("%s: got %v, want %v", name, err, c.want)
		}
	}
	client := connect(t, named+","+named, malleable.WithTLS(mutual), malleable.WithToken("open-sesame"))
	if solves, err := client.ListSolves(t.Context()); len(solves) != 2 {
		t.Errorf("listed %v, %v; want the two solves", solves, err)
	}
}

func TestMalformedSettings(t *testing.T) {
	for _, address := range []string{"", "a:0", "a:99999", "http://a:1", "a:1,", "::1"} {
		if _, err := malleable.New(address); err == nil {
			t.Errorf("%q was taken as an address", address)
		}
	}
	_, err := malleable.New(address, malleable.WithToken("secret\nmore"))
	if err == nil || strings.Contains(err.Error(), "secret") {
		t.Errorf("got %v, want an error without the token", err)
	}
}

func TestNoLargeCallIsLostWhenReplicasGo(t *testing.T) {
	killed, rolled := startServer(t), startServer(t)
	client := connect(t, killed.address+","+rolled.address+","+address)
	for _, replica := range []string{killed.address, rolled.address, address} {
		awaitCallOn(t, client, connect(t, replica))
	}
	tasks := largeTasks()
	var started atomic.Int32
	var callers sync.WaitGroup
	for range 4 {
		callers.Go(func() {
			for range 5 {
				switch started.Add(1) {
				case 8:
					killed.kill()
				case 14:
					_ = rolled.Process.Signal(syscall.SIGTERM)
				}
				if result, err := client.MeetDeadlines(t.Context(), tasks, 1); err != nil || len(result.Allocations) != len(tasks) {
					t.Errorf("a call was lost: %v", err)
				}
			}
		})
	}
	callers.Wait()
	_, err := client.ListSolves(t.Context())
	check(t, err)
}

func awaitCallOn(t *testing.T, balanced, replica *malleable.Client) {
	t.Helper()
	for range 1000 {
		result, err := balanced.MeetDeadlines(t.Context(), nil, 1)
		check(t, err)
		solves, err := replica.ListSolves(t.Context())
		check(t, err)
		if slices.ContainsFunc(solves, func(s malleable.SolveSummary) bool { return s.SolveID == result.SolveID }) {
			return
		}
	}
	t.Fatal("one replica got no call")
}
