package oracle

import "context"

// Impatient returns a context that ends after it has been asked so many times.
func Impatient(asks int) context.Context {
	return impatient{context.Background(), make(chan struct{}, asks)}
}

type impatient struct {
	context.Context
	asks chan struct{}
}

func (c impatient) Err() error {
	select {
	case c.asks <- struct{}{}:
		return nil
	default:
		return context.DeadlineExceeded
	}
}
