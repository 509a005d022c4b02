package text

// Suggester finds the names that were meant by misspelled ones. All its searches share one
// allowance of work, so that many misspellings among many names do not take long.
// The zero Suggester is ready to use.
type Suggester struct{ spent int }

// Nearest returns the listed name that was most likely meant. Once the allowance is used up, it finds none.
func (s *Suggester) Nearest(given string, list func() []string) (nearest string, found bool) {
	const allowance = 30_000_000
	if s.spent >= allowance {
		return "", false
	}
	names, stepsEach := list(), 10+len(given)*len(given)/8
	affordable := min(len(names), (allowance-s.spent)/stepsEach+1)
	s.spent += affordable * stepsEach
	return Nearest(given, names[:affordable])
}

// Suggest returns ` Did you mean "cost"?`, or else the [Listing] of the names that exist.
func (s *Suggester) Suggest(given, listing string, list func() []string) string {
	var names []string
	if nearest, found := s.Nearest(given, func() []string { names = list(); return names }); found {
		return " Did you mean " + Quote(nearest) + "?"
	}
	return Listing(listing, names)
}

// Listing returns a sentence such as ` It has "a" and "b".`, from its first words and the names.
// It is empty if either is.
func Listing(listing string, names []string) string {
	if len(names) == 0 || listing == "" {
		return ""
	}
	return " " + listing + " " + QuoteList(names, 6) + "."
}

// MinusAdvice explains a name such as "value-cost" that does not exist, though its part before a hyphen does.
// It returns "" for any other.
func MinusAdvice(name string, exists func(name string) bool) string {
	for i, r := range Shorten(name) {
		if r == '-' && i > 0 && exists(name[:i]) {
			return " A hyphen can be part of a name. To subtract from " + name[:i] + ", put spaces around the minus."
		}
	}
	return ""
}
