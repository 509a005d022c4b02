package timeshare

import (
	"context"
	"testing"
	"time"
)

func TestAShareDividesWhatIsLeft(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 100*time.Hour)
	defer cancel()
	share, release := Of(ctx, 4)
	defer release()
	if deadline, _ := share.Deadline(); time.Until(deadline).Round(time.Hour) != 25*time.Hour {
		t.Errorf("a quarter of 100 hours ends in %v", time.Until(deadline))
	}
}
