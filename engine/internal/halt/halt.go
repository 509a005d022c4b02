// Package halt names the reason that a solver stops for, other than its context.
package halt

import "errors"

// ErrMemory reports that the memory limit was reached. Like a context's error, it comes with a
// result that is true as far as it goes.
var ErrMemory = errors.New("the memory limit was reached")
