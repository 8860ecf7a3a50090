package bands

import "math"

// surface measures the image of a two-sided box under T.
type surface struct {
	*ruler
	rows  [2][]direction
	point [2]float64
}

// measure returns the image's area and the length of its boundary. A plane maps
// the box to a spherical quadrilateral, so its corners tell all. Any other basis
// is cut into spherical triangles on two grids, and the error extrapolated away.
func (s *surface) measure(v *view, lane int) (area, boundary float64) {
	if !s.formulas {
		return s.onGrid(v, lane, 1)
	}
	steps := 32
	if s.ls.FixedShape() {
		steps = 128
	}
	coarseArea, coarseBoundary := s.onGrid(v, lane, steps)
	area, boundary = s.onGrid(v, lane, 2*steps)
	return area + (area-coarseArea)/3, boundary + (boundary-coarseBoundary)/3
}

func (s *surface) onGrid(v *view, lane, steps int) (area, boundary float64) {
	if len(s.rows[0]) <= steps {
		s.rows = [2][]direction{make([]direction, steps+1), make([]direction, steps+1)}
	}
	for i := range steps + 1 {
		row, last := s.rows[i%2], s.rows[1-i%2]
		for j := range steps + 1 {
			s.point = [2]float64{s.region.Pieces[0].at(float64(i) / float64(steps)), s.region.Pieces[1].at(float64(j) / float64(steps))}
			s.direction(&row[j], v, s.point[:], lane)
			if i > 0 && j > 0 {
				area += s.triangle(&last[j-1], &last[j], &row[j]) + s.triangle(&last[j-1], &row[j-1], &row[j])
			}
			if j > 0 && i%steps == 0 {
				boundary += s.angle(&row[j-1], &row[j])
			}
			if i > 0 && j%steps == 0 {
				boundary += s.angle(&last[j], &row[j])
			}
		}
	}
	return area, boundary
}

// triangle is a spherical triangle's area E, by tan(E/2) = |a·(b×c)|/(1 + a·b + b·c + c·a)
// (Van Oosterom and Strackee, 1983). The volume comes from the sides b − a and
// c − a, which keeps its digits when they are short.
func (s *surface) triangle(a, b, c *direction) float64 {
	var uu, uv, vv, au, av float64
	for j := range s.basis.Size() {
		u, v := b[j]-a[j], c[j]-a[j]
		uu, uv, vv, au, av = uu+u*u, uv+u*v, vv+v*v, au+a[j]*u, av+a[j]*v
	}
	across := uv - au*av
	volume := math.Sqrt(max((uu-au*au)*(vv-av*av)-across*across, 0))
	return 2 * math.Atan2(volume, 4+2*au+2*av+uv)
}
