package main

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/blm-lang/blmc/cmd/blmc/internal/command"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser"
)

// TestManual follows each page from top to bottom, in a directory that at first holds only the
// examples. What it does with a fenced block depends on the block's info string:
//
//	LANGUAGE FILE  writes the file, or each of several
//	diff FILE      edits the file, which must hold the lines that the block keeps and removes
//	console        runs each `$ ` line and compares the output; BLMC_UPDATE=1 rewrites it
//	sh, yaml       runs each blmc command in it, none of which may exit 1
//	hcl            lints the model, or only parses it if its first line is `# fragment`
func TestManual(t *testing.T) {
	root, err := filepath.Abs("../..")
	must(t, err)
	pages, err := filepath.Glob(filepath.Join(root, "docs", "*.md"))
	must(t, err)
	for _, page := range append(pages, filepath.Join(root, "README.md")) {
		if filepath.Base(page) == "diagnostics.md" {
			continue // its models are faulty on purpose; see TestDocumentedCodes
		}
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Chdir(t.TempDir())
			for _, name := range []string{"examples", "models"} { // ci.md keeps its models under the latter
				must(t, os.CopyFS(name, os.DirFS(filepath.Join(root, "examples"))))
			}
			followPage(t, page)
		})
	}
}

func followPage(t *testing.T, path string) {
	fence := regexp.MustCompile("(?ms)^```(\\w*) ?([^\n]*)\n(.*?)^```$")
	page := readText(t, path)
	updated := fence.ReplaceAllStringFunc(page, func(block string) string {
		parts := fence.FindStringSubmatch(block)
		switch language, file, body := parts[1], parts[2], parts[3]; {
		case language == "diff":
			patch(t, file, body)
		case file != "":
			for name := range strings.FieldsSeq(file) {
				must(t, os.MkdirAll(filepath.Dir(name), 0o777))
				must(t, os.WriteFile(name, []byte(body), 0o666))
			}
		case language == "console":
			got := replay(t, body)
			if got != body && !updating() {
				t.Errorf("the page shows\n%s\nbut blmc gives\n%s", body, got)
			}
			return "```console\n" + got + "```"
		case language == "sh" || language == "yaml":
			runScripted(t, body)
		case language == "hcl":
			checkModel(t, body)
		}
		return block
	})
	if updating() && updated != page {
		must(t, os.WriteFile(path, []byte(updated), 0o666))
	}
}

func patch(t *testing.T, file, diff string) {
	var before, after string
	for line := range strings.Lines(diff) {
		if line == "\n" {
			line = " \n" // editors trim the mark of an empty line
		}
		if line[0] != '+' {
			before += line[1:]
		}
		if line[0] != '-' {
			after += line[1:]
		}
	}
	text := readText(t, file)
	if strings.Count(text, before) != 1 {
		t.Fatalf("%s does not hold this just once:\n%s\nIt holds:\n%s", file, before, text)
	}
	must(t, os.WriteFile(file, []byte(strings.Replace(text, before, after, 1)), 0o666))
}

// replay returns a transcript with the output that its commands give now.
func replay(t *testing.T, transcript string) string {
	var out strings.Builder
	exitCode := 0
	for line := range strings.Lines(transcript) {
		typed, prompted := strings.CutPrefix(line, "$ ")
		if !prompted {
			continue
		}
		out.WriteString(line)
		switch program, rest, _ := strings.Cut(strings.TrimSpace(typed), " "); {
		case program == "blmc" && strings.Contains(rest, headOf):
			out.WriteString(firstLines(t, rest))
		case program == "blmc":
			exitCode = runLine(rest, &out)
		case program == "python3" || program == "node":
			out.WriteString(runProgram(t, program, rest))
		case program == "git" && rest == "init -q": // all that blmc asks of a repository is that it is one
			must(t, os.Mkdir(".git", 0o777))
		case program == "cat":
			out.WriteString(readText(t, rest))
		case program == "echo" && rest == "$?":
			out.WriteString(strconv.Itoa(exitCode) + "\n")
		default:
			t.Fatalf("cannot run %s", typed)
		}
	}
	return out.String()
}

// headOf lets a page show only the start of a long output.
const headOf = " | head -n "

func firstLines(t *testing.T, pipeline string) string {
	arguments, count, _ := strings.Cut(pipeline, headOf)
	most, err := strconv.Atoi(count)
	must(t, err)
	var whole strings.Builder
	runLine(arguments, &whole)
	lines := strings.SplitAfter(whole.String(), "\n")
	return strings.Join(lines[:min(most, len(lines))], "")
}

// runProgram runs a script, which finds blmc on the PATH that [TestMain] sets.
func runProgram(t *testing.T, interpreter, script string) string {
	if _, err := exec.LookPath(interpreter); err != nil {
		t.Skip(interpreter, "is not installed")
	}
	output, err := exec.CommandContext(t.Context(), interpreter, script).CombinedOutput()
	if err != nil {
		t.Fatalf("%s %s: %v\n%s", interpreter, script, err, output)
	}
	return strings.ReplaceAll(string(output), "\r\n", "\n")
}

func runScripted(t *testing.T, script string) {
	invocation := regexp.MustCompile(`(?m)^[ -]*(?:run: )?(?:go run \./cmd/)?blmc ([^#|\n]+)`)
	for _, match := range invocation.FindAllStringSubmatch(script, -1) {
		var out strings.Builder
		if runLine(match[1], &out) == 1 {
			t.Errorf("blmc %s fails:\n%s", match[1], &out)
		}
	}
}

// runLine runs blmc as a shell would, as far as single quotes and `> FILE` go.
func runLine(arguments string, screen io.Writer) int {
	stdout := screen
	arguments, _, redirected := strings.Cut(arguments, " > ")
	if redirected {
		stdout = io.Discard
	}
	args := regexp.MustCompile(`(?:'[^']*'|\S)+`).FindAllString(arguments, -1)
	for i := range args {
		args[i] = strings.ReplaceAll(args[i], "'", "")
	}
	return command.Run(args, strings.NewReader(""), stdout, screen)
}

func checkModel(t *testing.T, source string) {
	dir := t.TempDir()
	must(t, os.WriteFile(filepath.Join(dir, "main.blm.hcl"), []byte(source), 0o666))
	succeed(t, "fmt", "--check", dir)
	if !strings.HasPrefix(source, "# fragment\n") {
		succeed(t, "lint", "--strict", dir)
		return
	}
	_, diags := parser.Load(dir, parser.Options{})
	for _, d := range diags {
		if d.Code != lang.CodeMissingBudget && d.Code != lang.CodeForbiddenPath { // A fragment has nothing to include.
			t.Errorf("line %d: %s\n%s", d.Range.Start.Line, d.Summary, source)
		}
	}
}

func updating() bool { return os.Getenv("BLMC_UPDATE") != "" }

// readText reads a file with Unix line ends, whichever git checked out.
func readText(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
