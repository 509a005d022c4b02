//go:build unix

package main

import (
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

// Each test logs that it ran. The test below gives test_slow a time that cannot fit.
const pytestSuite = `import pytest
from contract import Contract
def log(name):
    with open("ran", "a") as file:
        file.write(name + "\n")
@pytest.mark.parametrize("text", ["${HOME}", "@scope/pkg adds", "-k", "it's \"a::b\""])
def test(text): log(text)
def test_slow(): log("slow")
class TestCart(Contract):
    def test_total(self): log("total")
`

const pytestContract = `class Contract:
    def test_inherited(self):
        with open("ran", "a") as file:
            file.write("inherited\n")
`

// recipes is the scripts and the model of docs/pipelines.md.
type recipes struct{ recordPytest, model, runPytest, goEdit, runGo string }

// startPipeline reads the page, and moves to a directory that holds its model.
func startPipeline(t *testing.T, tools ...string) recipes {
	for _, tool := range tools {
		if _, err := exec.LookPath(tool); err != nil {
			t.Skip(err)
		}
	}
	fence := regexp.MustCompile("(?s)```(?:sh|hcl main.blm.hcl|diff main.blm.hcl)\n(.*?)```")
	blocks := fence.FindAllStringSubmatch(readText(t, "../../docs/pipelines.md"), -1)
	p := recipes{
		recordPytest: blocks[0][1], model: blocks[1][1], runPytest: blocks[2][1],
		goEdit: blocks[4][1], runGo: blocks[5][1],
	}
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("main.blm.hcl", []byte(p.model), 0o666))
	return p
}

func shell(t *testing.T, script string) string {
	t.Helper()
	output, err := exec.Command("sh", "-e", "-c", script).CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", script, err, output)
	}
	return string(output)
}

// TestPipelineRunsJustTheSelectedTests follows docs/pipelines.md with pytest itself.
func TestPipelineRunsJustTheSelectedTests(t *testing.T) {
	p := startPipeline(t, "pytest")
	must(t, os.WriteFile("test_shop.py", []byte(pytestSuite), 0o666))
	must(t, os.WriteFile("contract.py", []byte(pytestContract), 0o666))
	shell(t, strings.TrimSpace(p.recordPytest)+" --junit-prefix nightly")
	slow := regexp.MustCompile(`(name="test_slow"[^>]* time=")[^"]*`)
	must(t, os.WriteFile("report.xml", []byte(slow.ReplaceAllString(readText(t, "report.xml"), "${1}600")), 0o666))
	must(t, os.Remove("ran"))
	shell(t, p.runPytest)
	const want = "inherited|total|${HOME}|-k|@scope/pkg adds|it's \"a::b\"|"
	if got := strings.ReplaceAll(readText(t, "ran"), "\n", "|"); got != want {
		t.Errorf("ran %s, want %s", got, want)
	}
}

// The report is in gotestsum's form. TestCartSlow is slow only through its parallel subtest.
const goProject = `-- go.mod --
module example.com/shop.v2
-- shop_test.go --
package shop

import "testing"

func TestCart(t *testing.T)     { t.Run("empty", func(*testing.T) {}) }
func TestCartSlow(t *testing.T) { t.Run("all", func(t *testing.T) { t.Parallel() }) }
func TestTax(*testing.T)        {}
-- pay/pay_test.go --
package pay

import "testing"

func TestRefund(*testing.T) {}
func TestTax(*testing.T)    {}
-- report.xml --
<testsuites>
  <testsuite name="example.com/shop.v2">
    <properties><property name="go.version" value="go1.26 linux/amd64"></property></properties>
    <testcase classname="example.com/shop.v2" name="TestCart/empty" time="40"></testcase>
    <testcase classname="example.com/shop.v2" name="TestCart" time="40"></testcase>
    <testcase classname="example.com/shop.v2" name="TestCartSlow/all" time="600"></testcase>
    <testcase classname="example.com/shop.v2" name="TestCartSlow" time="0"></testcase>
    <testcase classname="example.com/shop.v2" name="TestTax" time="1"></testcase>
  </testsuite>
  <testsuite name="example.com/shop.v2/pay">
    <testcase classname="example.com/shop.v2/pay" name="TestRefund" time="1"></testcase>
    <testcase classname="example.com/shop.v2/pay" name="TestTax" time="600"></testcase>
  </testsuite>
</testsuites>
`

// TestPipelineForGo follows the page's recipe with go test itself.
func TestPipelineForGo(t *testing.T) {
	p := startPipeline(t, "go", "awk")
	must(t, txtar.Write(txtar.Parse([]byte(goProject)), "."))
	patch(t, "main.blm.hcl", p.goEdit)
	output := shell(t, strings.TrimSpace(p.runGo)+" -v")
	ran := regexp.MustCompile(`(?m)^=== RUN +(\S+)`).FindAllStringSubmatch(output, -1)
	var names []string
	for _, match := range ran {
		names = append(names, match[1])
	}
	slices.Sort(names)
	if got, want := strings.Join(names, " "), "TestCart TestCart/empty TestRefund TestTax"; got != want {
		t.Errorf("ran %s, want %s", got, want)
	}
}
