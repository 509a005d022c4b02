package main

import (
	"strings"
	"testing"
	"time"
)

// Each installed peer must be understood, whether the most profit or the least cost is sought.
func TestPeersProveSmallPlans(t *testing.T) {
	t.Chdir("..")
	b := &bench{dir: t.TempDir(), limit: time.Minute, peerLimit: time.Minute, peers: installedPeers()}
	if len(b.peers) == 0 {
		t.Skip("no peer is installed")
	}
	if err := b.build(); err != nil {
		t.Fatal(err)
	}
	for _, p := range []*plan{lots(5, 1), shifts(6, 1)} {
		cells, err := b.withPeers(p, p.write)
		if err != nil {
			t.Fatal(err)
		}
		for _, cell := range cells[1:] {
			if !strings.HasSuffix(cell, "s") || strings.HasPrefix(cell, "over") {
				t.Errorf("a solver has no plain time: %q", cells)
			}
		}
	}
}
