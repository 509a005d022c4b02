package solve_test

import (
	"os"
	"testing"

	"github.com/blm-lang/blmc/internal/testseed"
)

func TestMain(m *testing.M) { os.Exit(testseed.Run(m)) }
