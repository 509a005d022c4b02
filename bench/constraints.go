package main

import (
	"fmt"
	"strconv"

	"github.com/blm-lang/blmc/internal/text"
)

// series is a family at some sizes.
type series struct {
	family
	sizes []int
}

// everydaySeries has rules as most users bring them. The first four fit a tree.
func everydaySeries() []series {
	return []series{
		{family{"limits for teams in departments", departments}, []int{200, 2000, 20_000}},
		{family{"six funds, strong profits", funds}, []int{2000}},
		{family{"losses under minimums", duties}, []int{2000}},
		{family{"least cost, one target", cover}, []int{2000}},
		{family{"team limits, dependencies and staff", linkedDepartments}, []int{200, 2000}},
		{family{"least cost, five targets", diet}, []int{100, 1000}},
		{family{"positions and clubs", league}, []int{300, 3000}},
		{family{"crossing quotas", quotas}, []int{200, 2000}},
		{family{"three resources", resources(2)}, []int{100, 1000}},
		{family{"teams and dependencies", roadmap}, []int{100, 500}},
		{family{"a mean and a share", prudent}, []int{100, 1000}},
		{family{"coverage", sensors}, []int{300, 3000}},
		{family{"projects over three years", years}, []int{75, 300}},
	}
}

// awkwardSeries has rules under which the relaxation says little.
func awkwardSeries() []series {
	return []series{
		{family{"ten resources", resources(9)}, []int{100, 250}},
		{family{"dense conflicts, strong profits", rivals}, []int{120, 500}},
		{family{"two exact amounts", exact}, []int{60}},
		{family{"coverage", sensors}, []int{15_000}},
	}
}

func (b *bench) constraints() (*table, error) { return b.seriesSideBySide(everydaySeries()) }

func (b *bench) awkward() (*table, error) { return b.seriesSideBySide(awkwardSeries()) }

func (b *bench) seriesSideBySide(all []series) (*table, error) {
	t := b.newPeerTable("Model", "Elements", "Method", "blmc", "of which engine")
	for _, s := range all {
		for _, n := range s.sizes {
			m := s.generate(n, b.seed)
			cells, err := b.withPeers(m, m.write)
			if err != nil {
				return nil, fmt.Errorf("%s, %d: %w", s.name, n, err)
			}
			t.add(append([]string{s.name, text.Thousands(strconv.Itoa(n))}, cells...)...)
		}
	}
	return t, nil
}

func (b *bench) withPeers(j judge, write func(dir string) error) ([]string, error) {
	s, err := b.place(j, write)
	if err != nil {
		return nil, err
	}
	ours, err := b.solve(s)
	if err != nil {
		return nil, err
	}
	peers, err := b.peerCells(s, ours)
	return append([]string{ours.Stats.Method, ours.cell(), brief(ours.engine())}, peers...), err
}
