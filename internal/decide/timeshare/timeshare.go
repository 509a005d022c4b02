// Package timeshare divides the time that a command has left among its solves.
package timeshare

import (
	"context"
	"time"
)

// Of returns a context that ends after one of so many equal parts of the time left.
func Of(ctx context.Context, parts int) (context.Context, context.CancelFunc) {
	deadline, limited := ctx.Deadline()
	if !limited {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, time.Until(deadline)/time.Duration(parts))
}
