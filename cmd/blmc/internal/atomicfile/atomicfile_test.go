package atomicfile

import (
	"bufio"
	"errors"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func oldFile(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "file")
	check(t, os.WriteFile(path, []byte("old"), 0o600))
	return path
}

func wantContents(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); string(got) != want {
		t.Errorf("the file holds %q (%v), want %q", got, err, want)
	}
}

func TestKeepsLinkAndPermissions(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs symbolic links and permissions")
	}
	path := oldFile(t)
	link := filepath.Join(t.TempDir(), "link")
	check(t, os.Symlink(path, link))
	check(t, WriteBytes(link, []byte("new")))
	wantContents(t, path, "new")
	info, err := os.Stat(path)
	check(t, err)
	if info.Mode().Perm() != 0o600 {
		t.Errorf("the mode is now %v", info.Mode())
	}
}

func TestFailedWriteLeavesNoTrace(t *testing.T) {
	path, full := oldFile(t), errors.New("disk full")
	err := Write(path, func(w *bufio.Writer) error {
		_, _ = w.WriteString(strings.Repeat("new", 100_000))
		return full
	})
	if named, ok := errors.AsType[*fs.PathError](err); !ok || named.Path != path || !errors.Is(err, full) {
		t.Errorf("the error is %v", err)
	}
	wantContents(t, path, "old")
	if entries, _ := os.ReadDir(filepath.Dir(path)); len(entries) != 1 {
		t.Errorf("the directory holds %v", entries)
	}
}

// The test runs itself as a child, which stalls in the middle of a write until it is killed.
func TestKillInMidWriteLosesNothing(t *testing.T) {
	const variable = "ATOMICFILE_STALL"
	if path := os.Getenv(variable); path != "" {
		_ = Write(path, func(w *bufio.Writer) error {
			_, _ = w.WriteString("half")
			_ = w.Flush()
			_, _ = os.Stdout.WriteString("stalled\n")
			_, _ = io.ReadAll(os.Stdin)
			return nil
		})
		return
	}
	path := oldFile(t)
	child := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	child.Env = append(os.Environ(), variable+"="+path)
	_, err := child.StdinPipe()
	check(t, err)
	output, err := child.StdoutPipe()
	check(t, err)
	check(t, child.Start())
	line, _ := bufio.NewReader(output).ReadString('\n')
	check(t, child.Process.Kill())
	_ = child.Wait()
	if line != "stalled\n" {
		t.Fatalf("the child said %q", line)
	}
	wantContents(t, path, "old")
}

func TestCreateNeverReplaces(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "new")
	check(t, Create(path, []byte("first")))
	if err := Create(path, []byte("second")); !errors.Is(err, fs.ErrExist) {
		t.Errorf("got %v for a file that exists", err)
	}
	// Another process may take the name while the contents are written, and until then nothing has it.
	raced := filepath.Join(dir, "raced")
	err := write(raced, func(*bufio.Writer) error {
		taken, err := os.OpenFile(raced, os.O_CREATE|os.O_EXCL, 0o600)
		check(t, err)
		return taken.Close()
	}, link)
	if !errors.Is(err, fs.ErrExist) {
		t.Errorf("got %v for a file that appeared meanwhile", err)
	}
	entries, _ := os.ReadDir(dir)
	if contents, _ := os.ReadFile(path); string(contents) != "first" || len(entries) != 2 {
		t.Errorf("got %q among %v", contents, entries)
	}
}
