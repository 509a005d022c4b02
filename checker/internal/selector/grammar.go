package selector

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// One token always decides between the grammar's alternatives, so parsing takes linear time.

type disjunction struct {
	Terms []*conjunction `parser:"@@ ('or' @@)*"`
}

type conjunction struct {
	Factors []*factor `parser:"@@ ('and' @@)*"`
}

type factor struct {
	Nots   []string     `parser:"@'not'*"`
	Nested *disjunction `parser:"( '(' @@ ')'"`
	Test   *test        `parser:"| @@ )"`
}

type test struct {
	Tokens   []lexer.Token
	Subject  *operand   `parser:"@@"`
	Operator string     `parser:"( @Operator"`
	Object   *operand   `parser:"  @@"`
	IsNull   bool       `parser:"| @'is'"`
	NotNull  bool       `parser:"  @'not'? 'null'"`
	Not      bool       `parser:"| @'not'?"`
	In       []*operand `parser:"  ( 'in' ( '(' @@ (',' @@)* ')' | (?= Reference) @@ )"`
	Has      *operand   `parser:"  | 'has' @@"`
	Like     *operand   `parser:"  | 'like' @@"`
	Escape   *operand   `parser:"    ('escape' @@)? ) )"`
}

type operand struct {
	Token lexer.Token `parser:"@(Word | Reference | Text | Number | Bool)"`
}

var grammar = sync.OnceValue(func() *participle.Parser[disjunction] {
	return participle.MustBuild[disjunction](participle.Lexer(&tokenStream{}),
		participle.UseLookahead(0), participle.CaseInsensitive("Word"))
})

// tokenStream hands scanned tokens to participle.
type tokenStream struct{ tokens []lexer.Token }

func (*tokenStream) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{
		"EOF": lexer.EOF, "Word": wordToken, "Reference": referenceToken, "Text": textToken,
		"Number": numberToken, "Bool": boolToken, "Operator": operatorToken,
	}
}

func (s *tokenStream) Lex(string, io.Reader) (lexer.Lexer, error) { return s, nil }

func (s *tokenStream) Next() (lexer.Token, error) {
	token := s.tokens[0]
	if !token.EOF() {
		s.tokens = s.tokens[1:]
	}
	return token, nil
}

func parseTokens(tokens []lexer.Token) (*disjunction, *problem) {
	stream, _ := lexer.Upgrade(&tokenStream{tokens}) // the stream has no errors
	root, err := grammar().ParseFromLexer(stream)
	if err == nil {
		return root, nil
	}
	at := len(tokens) - 1
	if failure, ok := errors.AsType[participle.Error](err); ok {
		at = slices.IndexFunc(tokens, func(t lexer.Token) bool {
			return t.EOF() || t.Pos.Offset >= failure.Position().Offset
		})
	}
	return nil, unexpected(tokens[:at], tokens[at])
}

// unexpected words a syntax error in users' terms, where participle would name the grammar's rules.
func unexpected(before []lexer.Token, found lexer.Token) *problem {
	if len(before) == 0 && found.EOF() {
		return syntaxProblem(span{},
			"The selector is empty. Write a condition such as tier = 'gold', or leave the argument out.")
	}
	detail := "Expected " + expected(before)
	switch {
	case found.EOF():
		detail += ", but the selector ends here."
	case found.Value == "null":
		detail += ", but found null. To test for a missing value, write is null or is not null."
	case strings.EqualFold(found.Value, "between"):
		detail += ", but found between. Write two comparisons, as in due >= 10 and due <= 20."
	case strings.EqualFold(found.Value, "contains"):
		detail += ", but found contains. For one of several values in a cell, write labels has 'infra'. " +
			"For any part of a text, write title like '%infra%'."
	case found.Type == wordToken && len(before) > 0 && before[len(before)-1].Type == wordToken:
		detail += fmt.Sprintf(", but found %s. A name with spaces goes in backticks, and text in single quotes.",
			found.Value)
	default:
		detail += fmt.Sprintf(", but found %s.", found.Value)
	}
	return syntaxProblem(spanOf(found), detail)
}

// expected says what may follow the start of a valid selector.
func expected(before []lexer.Token) string {
	const aCondition, aValue = "a condition such as tier = 'gold'", "a value such as 'gold', 10 or var.team"
	want := aCondition
	depth := 0
	inList := false
	const aTest, aJoint = "a comparison: =, !=, <, <=, >, >=, in, like, has or is null", "and, or"
	for _, token := range before {
		switch value := token.Value; {
		case value == "and" || value == "or" || value == "not" && want == aCondition:
			want = aCondition
		case value == "(" && want == aCondition:
			depth++
		case value == "(":
			want, inList = aValue, true
		case value == ")" && inList:
			want, inList = aJoint, false
		case value == ")":
			depth--
		case value == "not" && want == aTest:
			want = "in, like or has after not"
		case value == "is" || value == "not":
			want = "null or not null after is"
		case value == "in":
			want = "a list in parentheses, such as ('gold', 'silver')"
		case token.Type == operatorToken, value == "like", value == ",", want == aJoint,
			strings.EqualFold(value, "has") && want != aCondition && want != aValue:
			want = aValue
		case want == aCondition:
			want = aTest
		case inList:
			want = "a comma or a closing parenthesis"
		default:
			want = aJoint
		}
	}
	switch {
	case want != aJoint:
		return want
	case depth > 0:
		return `"and", "or" or a closing parenthesis`
	}
	return `"and", "or" or the end of the selector`
}
