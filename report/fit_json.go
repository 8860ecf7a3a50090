package report

import (
	"encoding/json"
	"io"
	"math"

	"github.com/bandsim/bandsim/bands"
)

// fitFloat is null in JSON where it is not finite.
type fitFloat float64

func (x fitFloat) MarshalJSON() ([]byte, error) {
	if math.IsNaN(float64(x)) || math.IsInf(float64(x), 0) {
		return []byte("null"), nil
	}
	return json.Marshal(float64(x))
}

type fitJSON struct {
	File    string            `json:"file"`
	X       []string          `json:"x"`
	Y       string            `json:"y"`
	Weights string            `json:"weights,omitempty"`
	GroupBy string            `json:"group_by,omitempty"`
	Method  string            `json:"method"`
	Options map[string]string `json:"options"`
	Seed    *uint64           `json:"seed,omitempty"`
	// Without groups the one band is here; with them, only n and alpha are.
	fitBandJSON
	Groups   []fitBandJSON `json:"groups,omitempty"`
	Warnings []string      `json:"warnings"`
}

type fitBandJSON struct {
	Group        string               `json:"group,omitempty"`
	N            int                  `json:"n"`
	Alpha        float64              `json:"alpha"`
	Interval     string               `json:"interval,omitempty"`
	Fitted       string               `json:"fitted,omitempty"`
	Assumes      string               `json:"assumes,omitempty"`
	Constant     fitFloat             `json:"constant,omitempty"`
	Facts        map[string]fitFloat  `json:"facts,omitempty"`
	Coefficients []fitCoefficientJSON `json:"coefficients,omitempty"`
	Points       []fitPointJSON       `json:"points,omitempty"`
}

type fitCoefficientJSON struct {
	Term     string   `json:"term"`
	Estimate fitFloat `json:"estimate"`
	SE       fitFloat `json:"se"`
	Lower    fitFloat `json:"lower"`
	Upper    fitFloat `json:"upper"`
}

type fitPointJSON struct {
	X     fitCoordinates `json:"x"`
	Fit   fitFloat       `json:"fit"`
	Lower fitFloat       `json:"lower"`
	Upper fitFloat       `json:"upper"`
}

// fitCoordinates is a number for one predictor and a list for several.
type fitCoordinates []float64

func (x fitCoordinates) MarshalJSON() ([]byte, error) {
	if len(x) == 1 {
		return json.Marshal(x[0])
	}
	return json.Marshal([]float64(x))
}

func (f *Fit) writeJSON(w io.Writer) error {
	out := fitJSON{
		File: f.File, X: f.X, Y: f.Y, Weights: f.Weights, GroupBy: f.GroupBy, Method: f.Spec.Value("method"),
		Options: make(map[string]string), Seed: f.Seed, Warnings: append([]string{}, f.Warnings...),
	}
	for _, option := range f.options() {
		out.Options[option] = f.Spec.Value(option)
	}
	out.Alpha = f.Alpha
	for _, g := range f.Groups {
		out.N += g.N
		out.Groups = append(out.Groups, g.forJSON())
	}
	if f.GroupBy == "" {
		out.fitBandJSON, out.Groups = out.Groups[0], nil
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(out)
}

// options names the options, other than the method, that are not at their defaults.
func (f *Fit) options() []string {
	var names []string
	for _, option := range bands.Options() {
		if option.Name != "method" && f.Spec.Value(option.Name) != option.Default {
			names = append(names, option.Name)
		}
	}
	return names
}

func (g *FitGroup) forJSON() fitBandJSON {
	out := fitBandJSON{
		Group: g.Label, N: g.N, Alpha: g.Alpha, Fitted: g.Band.Fitted, Assumes: g.Band.Assumes,
		Constant: fitFloat(g.Band.Constant), Facts: make(map[string]fitFloat),
	}
	if g.Band.At != nil {
		out.Interval = g.Region.String()
	}
	for _, fact := range g.Band.Facts {
		out.Facts[fact.Name] = fitFloat(fact.Value)
	}
	for _, c := range g.Band.Coefficients {
		out.Coefficients = append(out.Coefficients, fitCoefficientJSON{c.Term, fitFloat(c.Estimate), fitFloat(c.SE), fitFloat(c.Lower), fitFloat(c.Upper)})
	}
	for _, p := range g.Points {
		out.Points = append(out.Points, fitPointJSON{p.X, fitFloat(p.Fit), fitFloat(p.Lower), fitFloat(p.Upper)})
	}
	return out
}
