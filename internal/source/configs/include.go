package configs

import "github.com/hashicorp/hcl/v2"

// Include is an include block. Its name is only for readers, so several may have the same.
type Include struct {
	Decl
	Source hcl.Expression // never nil
	Files  []string       // what the source names, as ranges call them; none after an error
}

// Fields returns where the arguments go.
func (i *Include) Fields() Fields { return Fields{&i.Source} }

func includeSchema() Schema {
	const doc = "Adds the blocks of another directory or file, as if they stood here."
	return Schema{Named: true, Doc: doc, Arguments: []Argument{
		{"source", true, `"../policy"`, "A directory of model files, or one file, relative to this file."},
	}}
}
