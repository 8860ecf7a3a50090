package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/bandsim/bandsim/internal/phrase"
	"github.com/bandsim/bandsim/results"
)

// findings says which bands under-cover, and which of the others is narrowest.
func (s *study) findings() []list {
	if len(s.measured) == 0 {
		return nil
	}
	findings := []list{s.shortfalls()}
	if narrowest := s.narrowest(); narrowest != "" {
		findings = append(findings, list{lead: narrowest})
	}
	return findings
}

func (s *study) shortfalls() list {
	bands := s.group(s.measured, results.Band)
	others := without(s.varying, results.Band)
	var items []item
	var sound []string
	for _, rows := range bands {
		band, short := s.label(rows[0], results.Band), s.standingRows(rows, belowNominal)
		if short == nil {
			sound = append(sound, band)
			continue
		}
		worst := slices.MinFunc(short, func(a, b int) int { return cmp.Compare(s.excess(a), s.excess(b)) })
		text := band + ": "
		if len(rows) > 1 {
			text += fmt.Sprintf("in %s of %s%s. The worst is ", phrase.Grouped(len(short)), phrase.Counted(len(rows), "row"), s.confinedTo(short, rows))
		}
		text += fmt.Sprintf("%s for a nominal %s%s.", s.coverage(worst), plain(1-s.alpha[worst]), s.at(worst, others))
		items = append(items, item{text: text})
	}
	if items == nil {
		return list{lead: "No coverage is significantly below nominal. " + s.sensitivity()}
	}
	lead := "These bands cover significantly less often than nominal:"
	if sound != nil {
		lead = "No significant shortfall in coverage for " + some(sound) + ". " + s.sensitivity() + " " + lead
	}
	return list{lead, capped(items)}
}

// sensitivity says how large a shortfall can go unmarked, by the normal law.
func (s *study) sensitivity() string {
	z := math.Sqrt2 * math.Erfcinv(markRate/float64(len(s.measured)))
	_, greatest := extremes(s.measured, func(row int) float64 {
		return z * math.Sqrt(s.alpha[row]*(1-s.alpha[row])/float64(s.replications(row)))
	})
	return "At these replications, a shortfall of up to about " + twoDigits(min(1, greatest)) + " is not significant."
}

// confinedTo returns ", only at n = 25, 50" for the factors of which part has fewer levels than whole.
func (s *study) confinedTo(part, whole []int) string {
	var limits []string
	for _, f := range s.varying {
		if levels := s.levels(part, f); len(part) > 1 && len(levels) < len(s.levels(whole, f)) {
			limits = append(limits, f.String()+" = "+some(levels))
		}
	}
	if limits == nil {
		return ""
	}
	return ", only at " + strings.Join(limits, "; ")
}

// narrowest compares the bands within each setting of the other factors. A band
// for another target, or one that is told the variance, answers another question,
// so only those that answer the commonest are compared.
func (s *study) narrowest() string {
	rows, others := s.comparableBands(filter(s.measured, func(row int) bool { return s.width(row) > 0 }))
	bands := s.group(rows, results.Band)
	if len(bands) < 2 {
		return ""
	}
	settings := s.group(rows, without(s.varying, results.Band)...)
	text := s.narrowestOverall(rows, len(bands), settings)
	if len(settings) > 1 {
		text += " " + s.narrowestBySetting(settings)
	}
	if others != nil {
		text += " Not compared, as the target or what is known of the variance differs: " + some(others) + "."
	}
	return strings.TrimSpace(text)
}

func (s *study) comparableBands(rows []int) (kept []int, otherBands []string) {
	question := func(row int) string { return bandQuestion(s.Factors[results.Band][s.rank[row][results.Band]].Meaning) }
	counts, commonest := map[string]int{}, ""
	for _, band := range s.group(rows, results.Band) {
		q := question(band[0])
		if counts[q]++; counts[q] > counts[commonest] {
			commonest = q
		}
	}
	for _, band := range s.group(rows, results.Band) {
		if question(band[0]) == commonest {
			kept = append(kept, band...)
		} else {
			otherBands = append(otherBands, s.label(band[0], results.Band))
		}
	}
	return kept, otherBands
}

// bandQuestion returns the options, in a band's canonical text, that change what it is asked to do.
func bandQuestion(meaning string) string {
	options := strings.Split(strings.Trim(meaning, "{}"), ", ")
	return strings.Join(filter(options, func(option string) bool {
		return strings.HasPrefix(option, "target: ") || strings.HasPrefix(option, "variance: ")
	}), ", ")
}

// narrowestOverall ranks the bands that never fall short by the geometric mean of
// their widths, over the settings that have all the bands.
func (s *study) narrowestOverall(rows []int, bands int, settings [][]int) string {
	short := s.levels(s.standingRows(s.measured, belowNominal), results.Band)
	shared := slices.Concat(filter(settings, func(setting []int) bool { return len(setting) == bands })...)
	if len(shared) == 0 {
		return ""
	}
	type ranked struct {
		band    string
		logMean float64
	}
	var ranking []ranked
	for _, band := range s.group(shared, results.Band) {
		r := ranked{band: s.label(band[0], results.Band)}
		for _, row := range band {
			r.logMean += math.Log(s.width(row)) / float64(len(band))
		}
		if !slices.Contains(short, r.band) {
			ranking = append(ranking, r)
		}
	}
	slices.SortStableFunc(ranking, func(a, b ranked) int { return cmp.Compare(a.logMean, b.logMean) })
	everywhere := ""
	if len(rows) > bands {
		everywhere = " in every row"
	}
	none, only := "No band", "Only "
	if bands < len(s.group(s.measured, results.Band)) {
		const among = "Of the bands whose widths can be compared, "
		none, only = among+"none", among+"only "
	}
	switch len(ranking) {
	case 0:
		return none + " holds its level" + everywhere + "."
	case 1:
		return only + ranking[0].band + " holds its level" + everywhere + "."
	}
	var wider []string
	for _, r := range ranking[1:] {
		wider = append(wider, fmt.Sprintf("%s (%.1f%% wider)", r.band, 100*math.Expm1(r.logMean-ranking[0].logMean)))
	}
	return "The narrowest band that holds its level" + everywhere + " is " + ranking[0].band + ", then " + some(wider) + "."
}

func (s *study) narrowestBySetting(settings [][]int) string {
	var winners []int
	for _, setting := range settings {
		if sound := filter(setting, func(row int) bool { return s.standing[row] != belowNominal }); sound != nil {
			winners = append(winners, slices.MinFunc(sound, func(a, b int) int { return cmp.Compare(s.width(a), s.width(b)) }))
		}
	}
	bands := s.group(winners, results.Band)
	if len(bands) == 0 {
		return ""
	}
	slices.SortStableFunc(bands, func(a, b []int) int { return len(b) - len(a) })
	var parts []string
	for _, won := range bands {
		parts = append(parts, s.label(won[0], results.Band)+" in "+phrase.Grouped(len(won)))
	}
	text := fmt.Sprintf("Of the %s taken one by one, the narrowest band without a shortfall is %s", phrase.Counted(len(settings), "setting"), some(parts))
	if none := len(settings) - len(winners); none > 0 {
		text += "; all fall short in " + phrase.Grouped(none)
	}
	return text + "."
}

// maxItems is the most things that a list or a sentence names.
const maxItems = 12

func some(names []string) string {
	if len(names) > maxItems {
		return strings.Join(names[:maxItems], ", ") + " and " + phrase.Grouped(len(names)-maxItems) + " more"
	}
	return strings.Join(names, ", ")
}

func capped(items []item) []item {
	if len(items) > maxItems+1 {
		return append(items[:maxItems:maxItems], item{text: "And " + phrase.Grouped(len(items)-maxItems) + " more."})
	}
	return items
}
