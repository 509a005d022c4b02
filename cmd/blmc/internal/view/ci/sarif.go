package ci

import (
	"bufio"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/internal/codes"
	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/jsonout"
	"github.com/blm-lang/blmc/lang"
)

const sarifSchema = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"

type sarifLog struct {
	Schema  string     `json:"$schema"`
	Version string     `json:"version"`
	Runs    []sarifRun `json:"runs"`
}

type sarifRun struct {
	Tool struct {
		Driver struct {
			Name    string      `json:"name"`
			Version string      `json:"version"`
			Rules   []sarifRule `json:"rules"`
		} `json:"driver"`
	} `json:"tool"`
	ColumnKind string        `json:"columnKind"`
	Results    []sarifResult `json:"results"`
}

type sarifRule struct {
	ID      lang.Code `json:"id"`
	Short   sarifText `json:"shortDescription" layout:"line"`
	Full    sarifText `json:"fullDescription" layout:"line"`
	Help    sarifText `json:"help"`
	Default struct {
		Level lang.Severity `json:"level"`
	} `json:"defaultConfiguration" layout:"line"`
}

type sarifText struct {
	Text     string `json:"text"`
	Markdown string `json:"markdown,omitzero"`
}

type sarifResult struct {
	RuleID       lang.Code       `json:"ruleId"`
	RuleIndex    *int            `json:"ruleIndex,omitzero"`
	Level        lang.Severity   `json:"level"`
	Message      sarifText       `json:"message" layout:"line"`
	Locations    []sarifLocation `json:"locations" layout:"line"`
	Related      []sarifLocation `json:"relatedLocations" layout:"line"`
	Fingerprints struct {
		V1 string `json:"blmc/v1"`
	} `json:"partialFingerprints" layout:"line"`
}

type sarifLocation struct {
	ID       int `json:"id,omitzero"`
	Physical struct {
		Artifact struct {
			URI string `json:"uri"`
		} `json:"artifactLocation"`
		Region *sarifRegion `json:"region,omitzero"`
	} `json:"physicalLocation"`
	Message *sarifText `json:"message,omitzero"`
}

type sarifRegion struct {
	StartLine   int `json:"startLine"`
	StartColumn int `json:"startColumn"`
	EndLine     int `json:"endLine"`
	EndColumn   int `json:"endColumn"`
}

// SARIF writes a SARIF 2.1.0 log with one run, which describes every rule.
func SARIF(out *bufio.Writer, models []Model, version string) {
	run := sarifRun{ColumnKind: "unicodeCodePoints"}
	rules := codes.All()
	seen := fingerprints{}
	driver := &run.Tool.Driver
	driver.Name, driver.Version = "blmc", version
	for _, rule := range rules {
		driver.Rules = append(driver.Rules, newSARIFRule(rule))
	}
	for _, model := range models {
		for _, i := range model.issues {
			run.Results = append(run.Results, newSARIFResult(i, rules, seen.of(i)))
		}
	}
	jsonout.Write(out, sarifLog{sarifSchema, "2.1.0", []sarifRun{run}})
}

func newSARIFRule(doc codes.Doc) sarifRule {
	const longestDescription = 1000 // GitHub's limit is 1,024 characters
	description, _, _ := strings.Cut(strings.TrimSpace(doc.Text), "\n\n")
	description = strings.Join(strings.Fields(description), " ")
	if len(description) > longestDescription {
		description = doc.Summary
	}
	rule := sarifRule{ID: doc.Code, Short: newSARIFText(doc.Summary), Full: newSARIFText(description)}
	rule.Help = sarifText{doubleBraces(doc.Text), doubleBraces(doc.Markdown)}
	rule.Default.Level = doc.Severity
	return rule
}

func newSARIFResult(i issue, rules []codes.Doc, fingerprint string) sarifResult {
	result := sarifResult{
		RuleID:    i.Code,
		Level:     i.Severity,
		Message:   newSARIFText(i.message()),
		Locations: []sarifLocation{newSARIFLocation(i.Range)},
	}
	result.Fingerprints.V1 = fingerprint
	if index := slices.IndexFunc(rules, func(rule codes.Doc) bool { return rule.Code == i.Code }); index >= 0 {
		result.RuleIndex = &index
	}
	for id, related := range i.Related {
		if project.IsFile(related.Range) {
			location := newSARIFLocation(related.Range)
			location.ID, location.Message = id+1, new(newSARIFText(text.Visible(related.Message)))
			result.Related = append(result.Related, location)
		}
	}
	return result
}

// newSARIFText makes a message, in which users' text must not form a link: [words](target).
func newSARIFText(message string) sarifText {
	return sarifText{Text: doubleBraces(strings.ReplaceAll(message, "](", `\](`))}
}

// doubleBraces keeps {0} from being a placeholder. Section 3.11.5 of SARIF 2.1.0 asks it of every
// brace, in plain text and in Markdown, whether or not the message has arguments.
func doubleBraces(message string) string {
	return strings.NewReplacer("{", "{{", "}", "}}").Replace(message)
}

func newSARIFLocation(r lang.Range) (location sarifLocation) {
	uri := url.URL{Path: r.Filename}
	if path.IsAbs(r.Filename) {
		uri.Scheme = "file"
	}
	location.Physical.Artifact.URI = uri.String()
	if isInText(r) {
		location.Physical.Region = &sarifRegion{r.Start.Line, max(1, r.Start.Column),
			max(r.Start.Line, r.End.Line), max(1, r.End.Column)}
	}
	return location
}
