package rng

import (
	"fmt"
	"math"

	"github.com/bandsim/bandsim/internal/vec"
)

// builtIn is the table of error laws. The limits on the parameters keep every
// draw, its square and the standardising constants within the range and the
// precision of a float64.
func builtIn() []Family {
	const nearlyOne = 0.999999999999
	power := parameter{"power", 0.001, 50}
	return []Family{
		family("normal", "Standard normal", func([]float64) sampler { return normal }),
		family("contaminated", "N(0, scale²) with probability p, else N(0, 1)", contaminated, parameter{"p", 0, 1}, parameter{"scale", 1e-9, 1e9}),
		family("t", "Student's t; with df at most 2 it keeps scale 1", student, parameter{"df", 0.25, math.Inf(1)}),
		family("laplace", "Double exponential", laplace),
		family("logistic", "Logistic", logistic),
		family("uniform", "Uniform", uniform),
		family("exponential", "Exponential, with skewness 2", exponential),
		family("gamma", "Gamma, with skewness 2/√shape", gamma, parameter{"shape", 1e-6, 1e9}),
		family("lognormal", "The exponential of N(0, s²)", lognormal, parameter{"s", 1e-9, 10}),
		family("abs-normal", "A power of the absolute value of a normal", absNormal, power),
		family("abs-uniform", "A power of the absolute value of a uniform on (−1, 1)", absUniform, power),
		family("ar1", "Stationary normal errors with correlation rho between neighbours", ar1, parameter{"rho", -nearlyOne, nearlyOne}),
		{
			Name: empiricalName, Parameters: []string{"PATH", "COLUMN"},
			Summary: "Drawn with replacement from a column of a data file",
			New:     func([]float64) (Law, error) { return nil, errNeedsFile },
		},
	}
}

// parameter is a parameter's name and its closed range.
type parameter struct {
	name      string
	low, high float64
}

func (p parameter) check(value float64) error {
	switch {
	case value >= p.low && value <= p.high:
		return nil
	case math.IsInf(p.high, 1):
		return fmt.Errorf("%s is %g; it must be at least %g", p.name, value, p.low)
	case p.low == -p.high && p.high < 1:
		return fmt.Errorf("%s is %g; it must lie strictly between -1 and 1", p.name, value)
	}
	return fmt.Errorf("%s is %g; it must be from %g to %g", p.name, value, p.low, p.high)
}

func family(name, summary string, build func([]float64) sampler, parameters ...parameter) Family {
	f := Family{Name: name, Summary: summary}
	for _, p := range parameters {
		f.Parameters = append(f.Parameters, p.name)
	}
	f.New = func(values []float64) (Law, error) {
		if len(values) != len(parameters) {
			return nil, fmt.Errorf("%d numbers were given for %s", len(values), f.Usage())
		}
		for i, p := range parameters {
			if err := p.check(values[i]); err != nil {
				return nil, err
			}
		}
		return &law{canonicalText(name, values), build(values)}, nil
	}
	return f
}

// standardised shifts and scales a law with the given moments to mean 0 and variance 1.
func standardised(mean, variance float64, fill func(dst, extra Block, s *Stream)) sampler {
	scale := 1 / math.Sqrt(variance)
	return inChunks(func(dst, extra Block, s *Stream) {
		fill(dst, extra, s)
		vec.ShiftScale(dst, dst, mean, scale)
	})
}

func normal(dst Block, s *Stream) { s.Normal(dst) }

func contaminated(parameters []float64) sampler {
	p, scale := parameters[0], parameters[1]
	narrow := 1 / math.Sqrt(1-p+float64(p*scale*scale))
	return inChunks(func(dst, coins Block, s *Stream) {
		s.Normal(dst)
		s.Uniform(coins)
		vec.ScaleByCoin(dst, coins, p, scale*narrow, narrow)
	})
}

// student takes one coordinate of a spherical t vector in the plane, whose
// squared length is ν(exp(2E/ν) − 1) for an exponential E (Bailey, 1994).
func student(parameters []float64) sampler {
	df := parameters[0]
	if df > 1e18 { // normal to the last bit
		return normal
	}
	scale := df
	if df > 2 {
		scale = df - 2
	}
	return inChunks(func(dst, angles Block, s *Stream) {
		s.exponential(dst)
		vec.PortableExp(dst, 2/df, -1)
		s.Uniform(angles)
		vec.PolarCoordinate(dst, angles, scale)
	})
}

func laplace([]float64) sampler {
	return standardised(0, 2, func(dst, _ Block, s *Stream) { exponentialZiggurat().fill(dst, s, true) })
}

func logistic([]float64) sampler {
	return standardised(0, math.Pi*math.Pi/3, func(dst, _ Block, s *Stream) {
		s.Uniform(dst)
		vec.Odds(dst)
		vec.PortableLog(dst)
	})
}

func uniform([]float64) sampler {
	return standardised(0.5, 1.0/12, func(dst, _ Block, s *Stream) { s.Uniform(dst) })
}

func exponential([]float64) sampler {
	return standardised(1, 1, func(dst, _ Block, s *Stream) { s.exponential(dst) })
}

func gamma(parameters []float64) sampler {
	shape := parameters[0]
	return standardised(shape, shape, func(dst, _ Block, s *Stream) { s.Gamma(dst, shape) })
}

// lognormal works with exp(sZ) − 1, which keeps its digits when s is small.
func lognormal(parameters []float64) sampler {
	sigma := parameters[0]
	square := float64(sigma * sigma)
	return standardised(expm1(square/2), exp(square)*expm1(square), func(dst, _ Block, s *Stream) {
		s.Normal(dst)
		vec.PortableExp(dst, sigma, -1)
	})
}

func absNormal(parameters []float64) sampler {
	power := parameters[0]
	// E|Z|^p = 2^(p/2)·Γ((p+1)/2)/√π.
	moment := func(p float64) float64 {
		return exp(float64(p*(math.Ln2/2))+logGamma((p+1)/2)) / math.SqrtPi
	}
	mean := moment(power)
	return standardised(mean, moment(2*power)-float64(mean*mean), func(dst, _ Block, s *Stream) {
		s.Normal(dst)
		absPower(dst, power)
	})
}

func absUniform(parameters []float64) sampler {
	power := parameters[0]
	mean := 1 / (power + 1)
	return standardised(mean, power*mean*power*mean/(power+power+1), func(dst, _ Block, s *Stream) {
		s.Uniform(dst)
		absPower(dst, power)
	})
}

func absPower(b Block, power float64) {
	if power == 2 {
		vec.Mul(b, b, b)
		return
	}
	vec.Abs(b, b)
	if power != 1 {
		vec.PortableLog(b)
		vec.PortableExp(b, power, 0)
	}
}

func ar1(parameters []float64) sampler {
	rho := parameters[0]
	innovation := math.Sqrt((1 - rho) * (1 + rho))
	return func(dst Block, s *Stream) {
		s.Normal(dst)
		if len(dst) > 1 {
			vec.Autoregress(dst[1:], &dst[0], rho, innovation)
		}
	}
}
