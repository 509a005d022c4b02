// Package elements makes a model's elements from their blocks, and its budget, since
// costs and the limit must agree on a unit.
//
// It works in two phases. A [Builder] is told of each block and the scope that it is written
// in, and only counts its instances, so that too many are refused before any is made.
// [Builder.Finish] then sorts them by address and evaluates them into a [Set].
package elements

import (
	"slices"
	"strings"

	"github.com/blm-lang/blmc/checker/internal/eval"
	"github.com/blm-lang/blmc/checker/internal/order"
	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/indexes"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/source/memory"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/lang"
)

// MaxElements is the most elements that a model may have.
const MaxElements = 10_000_000

// Builder gathers element blocks.
type Builder struct {
	evaluator *eval.Evaluator
	config    *configs.Config
	blocks    map[string]*block
	count     int
	last      lang.Range // the header of the block that was added last
	widened   bool
}

// block is all the instances of one element block, which are neighbours in the order of addresses.
type block struct {
	*configs.Element
	batches    []*Batch
	start, end int              // in Set.Elements
	partial    bool             // some of its instances could not be had
	byKey      map[string]int32 // see [Set.find]
}

// abandon leaves one of the block's batches without entries, as they cannot be had.
func (b *block) abandon(batch *Batch) {
	batch.size, batch.variants = 0, nil
	batch.unknown, b.partial = true, true
}

// sortedBlocks returns the blocks in the order of their instances' addresses.
func sortedBlocks(byName map[string]*block) []*block {
	blocks, prefixes := make([]*block, 0, len(byName)), make([]string, 0, len(byName))
	for prefix, b := range byName {
		if b.ForEach != nil {
			prefix += "["
		}
		blocks, prefixes = append(blocks, b), append(prefixes, prefix)
	}
	return indexes.Pick(blocks, order.Of(prefixes, ""))
}

// NewBuilder returns a builder with no elements. For a widened model, see [lang.Model.Widen].
func NewBuilder(evaluator *eval.Evaluator, config *configs.Config, widened bool) *Builder {
	blocks := make(map[string]*block, len(config.Elements))
	return &Builder{evaluator: evaluator, config: config, widened: widened, blocks: blocks}
}

// Add records an element block in a scope. A block in a repeated group is added once for each repetition.
func (b *Builder) Add(element *configs.Element, scope eval.Scope) *Batch {
	const bytesPerStep = 16 // long keys, used again and again, are work to sort and to print
	owner := b.block(element)
	batch := &Batch{block: element, scope: scope, size: 1}
	if b.count > MaxElements {
		batch.size = 0
	} else if element.ForEach != nil {
		if over, known := scope.ForEach(element.ForEach); known {
			batch.over, batch.size = over, over.Len()
		} else {
			owner.abandon(batch)
		}
	}
	if b.count <= MaxElements && b.count+batch.size > MaxElements {
		scope.ReportFault(value.Exceeded("Too many elements",
			"A model may have at most %s elements, and this block takes it past that.",
			value.Thousands(MaxElements)).At(element.DeclRange))
	}
	hasComputedKeys := batch.over != nil && batch.over.Table() == nil
	if hasComputedKeys && !scope.Spend(batch.over.KeyBytes()/bytesPerStep, element.DeclRange) {
		owner.abandon(batch)
	}
	b.count, b.last = b.count+batch.size, element.DeclRange
	owner.batches = append(owner.batches, batch)
	return batch
}

// Skip records an element block whose instances cannot be had, as in a group whose for_each is unknown.
func (b *Builder) Skip(element *configs.Element) { b.block(element).partial = true }

func (b *Builder) block(element *configs.Element) *block {
	found := b.blocks[element.Name]
	if found == nil {
		found = &block{Element: element}
		b.blocks[element.Name] = found
	}
	return found
}

// Finish evaluates the budget and the elements. The addresses in require and exclude
// override what the model says of those elements.
func (b *Builder) Finish(require, exclude []string) *Set {
	set := newSet(b.evaluator, b.config, b.blocks)
	set.Known.Elements = !b.config.Incomplete
	set.widened = b.widened
	set.readTimeline(b.config.Timeline)
	if b.count > MaxElements || !b.expand(set) || !b.fitsInMemory() {
		b.dropAll()
	}
	set.Elements = make([]lang.Element, 0, b.count)
	for _, block := range set.blocks {
		set.place(block)
		set.Known.Elements = set.Known.Elements && !block.partial
	}
	b.evaluator.Instances = set.instances
	pricing := newPricing(set, b.config.Budget)
	for _, block := range set.blocks {
		for _, batch := range block.batches {
			batch.set = set
			set.evaluate(batch, pricing)
		}
	}
	pricing.finish()
	set.override(require, exclude)
	set.checkWrittenLabels()
	set.link()
	return set
}

// expand turns the instances that have options into their entries, and reports whether those are within the limit.
func (b *Builder) expand(set *Set) bool {
	x := &expander{set: set, axes: map[axisSource]*eval.Axis{}, limit: maxOptions}
	if b.widened {
		x.limit = MaxWidened
	}
	for _, block := range set.blocks {
		set.hasUnits = set.hasUnits || block.Units != nil
		if !hasOptions(block.Element) {
			continue
		}
		set.hasOptions = true
		for name := range writtenOut(block.Options) { // these are labels even if the block has no instance
			set.labelNamed(name)
		}
		for _, batch := range block.batches {
			instances := batch.size
			if !x.expand(batch) {
				return false
			}
			b.count += batch.size - instances
		}
	}
	return true
}

// fitsInMemory reports the last block if the elements cannot be held until a solve ends.
func (b *Builder) fitsInMemory() bool {
	const bytesPerElement = 250
	if memory.Fits(bytesPerElement * int64(b.count)) {
		return true
	}
	b.evaluator.Root().ReportFault(value.Exceeded(memory.Summary,
		"With this block the model has %s elements, which take about %s MiB. %s",
		value.Thousands(b.count), value.Thousands(b.count>>10*bytesPerElement>>10), memory.Advice()).At(b.last))
	return false
}

func (b *Builder) dropAll() {
	b.count = 0
	for _, block := range b.blocks {
		block.partial = true
		for _, batch := range block.batches {
			block.abandon(batch)
		}
	}
}

// place appends a block's entries to the elements, in the order of their addresses. The sort keeps the order of
// equal keys, and so that of an element's options.
func (s *Set) place(b *block) {
	b.start, b.end = len(s.Elements), len(s.Elements)
	if only := b.batches; len(only) == 1 && only[0].size == 1 { // most blocks, and nothing to sort
		only[0].indexes = make([]int32, 1)
		s.placeInstance(b, only[0], 0)
		return
	}
	var owners []*Batch
	var starts []int // where each owner's entries begin, when those of all are numbered in a row
	count := 0
	for _, batch := range b.batches {
		if batch.size > 0 {
			owners, starts = append(owners, batch), append(starts, count)
			batch.indexes = make([]int32, batch.size)
			count += batch.size
		}
	}
	locate := func(number int) (*Batch, int) {
		at, found := slices.BinarySearch(starts, number)
		if !found {
			at--
		}
		return owners[at], number - starts[at]
	}
	for _, number := range inOrderOfKeys(count, locate) {
		batch, entry := locate(int(number))
		s.placeInstance(b, batch, entry)
	}
	if isOneTable := len(owners) == 1 && owners[0].over != nil && owners[0].over.Table() != nil; !isOneTable {
		s.checkUnique(b)
	}
}

func (s *Set) placeInstance(b *block, batch *Batch, instance int) {
	address := lang.Address{Name: b.Name, Key: batch.key(instance), Keyed: b.ForEach != nil}
	e := lang.Element{Address: address, Group: lang.NoGroup, Instance: int32(instance), Origin: batch}
	if batch.variants != nil && !batch.variants[instance].isPlain {
		e.Option = &batch.variants[instance].option
		e.Option.First = int32(b.end)
		if !batch.isFirstEntry(instance) {
			e.Option.First = batch.variants[instance-1].option.First
		}
		e.Excluded = e.Option.None || e.Option.Bars != nil
	}
	s.Elements = append(s.Elements, e)
	batch.indexes[instance] = int32(b.end)
	b.end++
}

// inOrderOfKeys sorts so many entries as their addresses are printed.
func inOrderOfKeys(count int, locate func(number int) (*Batch, int)) []int32 {
	key := func(number int) string {
		batch, entry := locate(number)
		return sortKey(batch.key(entry))
	}
	// The sort looks at a short key once, so a list of those would only take memory. The last key stands for all.
	const short = 8
	if count == 0 || len(key(count-1)) <= short {
		return order.By(count, key, `"`)
	}
	keys := make([]string, count)
	for number := range keys {
		keys[number] = key(number)
	}
	return order.Of(keys, `"`)
}

// sortKey returns a key as it is printed between the quotes of an address.
func sortKey(key string) string {
	for i := range len(key) {
		if c := key[i]; c < ' ' || c > '~' || c == '"' || c == '\\' || c == '{' {
			return strings.TrimSuffix(strings.TrimPrefix(lang.Address{Key: key, Keyed: true}.String(), `["`), `"]`)
		}
	}
	return key
}

// checkUnique reports the first address that two repetitions of a group both make.
func (s *Set) checkUnique(b *block) {
	for i := b.start + 1; i < b.end; i++ {
		first, second := &s.Elements[i-1], &s.Elements[i]
		isFurtherOption := second.Option != nil && int(second.Option.First) < i
		if first.Address != second.Address || isFurtherOption {
			continue
		}
		d := lang.Diagnostic{
			Severity: lang.Error, Code: lang.CodeDuplicateName, Summary: "Duplicate element address", Range: b.DeclRange,
			Detail: "More than one repetition of the group makes " + second.String() +
				", and an address leaves out the group. " +
				`Make the keys differ, as in: for_each = { for name in names : "${each.key}-${name}" => name }`,
		}
		if b.ForEach != nil {
			d.Range = syntax.Range(b.ForEach.Range())
		}
		s.evaluator.Report(d)
		b.partial = true
		return
	}
}
