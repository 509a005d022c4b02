// Package configs holds what the files of a model declare, as the parser hands it to the checker.
//
// Every expression in it is a node of package hclsyntax, is free of syntax errors, and is shallow enough
// to walk recursively. An argument that is absent is nil. One that could not be read, or that is required
// and missing, is a literal unknown value, so that evaluating it adds no follow-on error.
package configs

import "github.com/blm-lang/blmc/internal/source/fileset"

// Config is what the files of a model declare. Of two declarations with one name it holds the first.
type Config struct {
	*fileset.Set

	Budget      *Budget    // nil only after an error
	Elements    []*Element // those at top level, by file name and then in source order
	Groups      []*Group   // likewise
	Constraints []*Constraint
	Timeline    *Timeline // nil if there is none
	Report      *Report   // likewise
	Tables      []*Table
	Variables   []*Variable
	Locals      []*Local
	Includes    []*Include // those in included files too
	// Files holds the model files that were read, its own and the included ones, as ranges name them.
	Files     []string
	Scenarios []*Scenario

	AutoVariables []Assignment // from *.auto.blmvars, in rising precedence
	Ignores       []Ignore

	// Incomplete says that an error has cost some of the model's text. Draw
	// no conclusion from what the model lacks, or from what it does not use.
	Incomplete bool
	Missed     Missed
}

// Sealed is a Config as it passes through the public packages, out of the reach of other programs.
// The public parser.Config is defined as a Sealed.
type Sealed struct{ config *Config }

// sealed stands for parser.Config, which this package cannot import.
type sealed interface{ ~struct{ config *Config } }

// Seal hides a Config in a parser.Config.
func Seal[S sealed](c *Config) *S { return &S{c} }

// Open returns the Config that a parser.Config hides.
func Open[S sealed](s *S) *Config { return Sealed(*s).config }

// Walk visits element and group blocks however deeply they are nested, each group before what it holds.
func Walk(elements []*Element, groups []*Group, element func(*Element), group func(*Group)) {
	for _, block := range elements {
		element(block)
	}
	for _, block := range groups {
		group(block)
		Walk(block.Elements, block.Groups, element, group)
	}
}
