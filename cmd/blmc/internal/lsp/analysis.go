package lsp

import (
	"context"
	"fmt"
	"maps"
	"sync/atomic"
	"time"

	"github.com/blm-lang/blmc/internal/report"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/blm-lang/blmc/checker"
	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/internal/source/fileset"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

const (
	// A background solve must not take over the machine.
	solveTime   = 10 * time.Second
	solveMemory = 1 << 30

	// patience is how long a request waits for work in the background before it answers without.
	patience = time.Second
)

// model is what the server keeps of a model that has an open document.
type model struct {
	latest      *analysis
	cancel      context.CancelFunc
	info        atomic.Pointer[checker.Info] // from the last check that ran to its end
	lastValid   atomic.Pointer[lang.Model]   // from the last check that found no error
	hasIncludes atomic.Bool                  // as of the last check, and until the first
}

// analysis is the check and the solve of one snapshot.
type analysis struct {
	checked, solved chan struct{}
	project         *project.Project // set before checked closes, unless cancelled
	answer          *lower.Answer    // set before solved closes, unless the solve failed
	conflict        string           // likewise; the summary of why the model is infeasible, if it is
}

// refresh starts the analysis of a model anew, or forgets the model if none of its files is open.
func (s *server) refresh(path string) {
	m, open := s.models[path], s.snapshot()
	if m == nil {
		m = &model{cancel: func() {}}
		m.hasIncludes.Store(true)
		s.models[path] = m
	}
	s.cancel(m)
	if len(open.of(path)) == 0 {
		delete(s.models, path)
		s.publish(s.lifetime, path, open, nil)
		return
	}
	previous, a := m.latest, &analysis{checked: make(chan struct{}), solved: make(chan struct{})}
	ctx, cancel := context.WithCancel(s.lifetime)
	m.latest, m.cancel = a, cancel
	go func() {
		defer close(a.solved)
		if previous != nil {
			<-previous.checked // one load at a time, however fast the typing
		}
		s.check(ctx, path, open, m, a)
		if a.project != nil && a.project.Program != nil {
			defer s.survive()
			a.solve(ctx)
		}
	}()
}

func (s *server) cancel(m *model) {
	s.publishing.Lock()
	defer s.publishing.Unlock()
	m.cancel()
}

func (s *server) check(ctx context.Context, path string, open snapshot, m *model, a *analysis) {
	defer close(a.checked)
	defer s.survive()
	if ctx.Err() != nil {
		return
	}
	options := open.loading(s.options.Model)
	options.Checker.Info = &checker.Info{}
	p := project.Load(ctx, path, options)
	if ctx.Err() != nil {
		return
	}
	a.project = p
	m.learn(options.Checker.Info)
	if p.Model != nil {
		m.lastValid.Store(p.Model)
	}
	m.hasIncludes.Store(len(p.Config.Includes) > 0)
	found := diagnosticsOf(p, open, open.of(path))
	if s.options.SingleFile && p.Config.File == "" { // loaded for its variable files; each model file speaks for itself
		maps.DeleteFunc(found, func(file string, _ []protocol.Diagnostic) bool { return !fileset.IsVariableFile(file) })
	}
	s.publish(ctx, path, open, found)
}

// survive, when deferred, reports a panic in the background instead of dying of it.
func (s *server) survive() {
	if fault := recover(); fault != nil {
		_ = s.conn.Notify(s.lifetime, protocol.ServerWindowShowMessage, protocol.ShowMessageParams{
			Type: protocol.MessageTypeError, Message: fmt.Sprint("Internal error in blmc: ", fault),
		})
	}
}

// solve sets the answer. With a sound lock file, ties fall as in `blmc solve`. Any other is passed over.
func (a *analysis) solve(ctx context.Context) {
	p := a.project
	run := decide.Start(ctx, p.Program, decide.Limits{Time: solveTime, Memory: solveMemory})
	defer run.End()
	result, err := decide.Shown(run, p, decide.AllOfTheTime, decide.Steadiness{})
	if err != nil {
		return
	}
	a.answer = &result.Answer
	if result.IsInfeasible() {
		a.conflict = report.Result{Result: result}.InfeasibleErrors(false, true)[0].Summary
	}
}

// finishes waits a little for a stage of an analysis, and reports whether it has ended.
func finishes(stage <-chan struct{}) bool {
	select {
	case <-stage:
		return true
	case <-time.After(patience):
		return false
	}
}

// learn records what a check found. A table that a half-typed argument made unreadable keeps its columns.
func (m *model) learn(info *checker.Info) {
	columns := map[string][]string{}
	if old := m.info.Load(); old != nil {
		maps.Copy(columns, old.Columns)
	}
	maps.Copy(columns, info.Columns)
	m.info.Store(&checker.Info{Columns: columns, Values: info.Values})
}

// knowledge returns what the checker last found out about a model. It is never nil.
func (m *model) knowledge() *checker.Info {
	finishes(m.latest.checked)
	if info := m.info.Load(); info != nil {
		return info
	}
	return &checker.Info{}
}
