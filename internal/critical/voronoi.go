package critical

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// diagram measures the Voronoi cells of points on the unit sphere. Each cell is
// cut out on its own, in the plane that touches the sphere at its site, where it
// is a convex polygon. That needs no care for the ties that circles are full of.
type diagram struct {
	sites    []r3.Vec
	mirrored bool // whether the opposite of each site is a site too

	clusters          []cluster
	ranked            []rankedSite
	site, east, north r3.Vec // the frame of the cell in hand
	cell, spare       []corner
}

// cluster is a ball around consecutive sites, which lets a search pass them by.
type cluster struct {
	sites  []r3.Vec
	centre r3.Vec
	radius float64
}

type rankedSite struct {
	height float64
	index  int
}

// corner is a vertex of the cell. It is settled once no other site is nearer to it.
type corner struct {
	x, y    float64
	settled bool
}

// measure returns the law of the angle to the nearest site.
func (d *diagram) measure(oneSided bool) angleWeights {
	d.mirrored = !oneSided
	d.dropRepeats()
	d.gather()
	var all sectors
	for i := range d.sites {
		d.cutCell(i)
		for j, from := range d.cell {
			addEdge(&all, from, d.cell[(j+1)%len(d.cell)])
		}
	}
	if oneSided {
		return all.weights(1 / (4 * math.Pi))
	}
	return all.weights(1 / (2 * math.Pi))
}

// dropRepeats removes zero vectors, and sites too close to another for rounding
// to tell their cells apart.
func (d *diagram) dropRepeats() {
	const apart = 1e-7
	slant := r3.Vec{X: 0.5377, Y: 0.3188, Z: 0.7805}
	d.ranked = d.ranked[:0]
	for i, site := range d.sites {
		d.ranked = append(d.ranked, rankedSite{math.Abs(r3.Dot(site, slant)), i})
	}
	slices.SortFunc(d.ranked, func(a, b rankedSite) int { return cmp.Compare(a.height, b.height) })
	for i, a := range d.ranked {
		site := d.sites[a.index]
		if site == (r3.Vec{}) {
			continue
		}
		for _, b := range d.ranked[i+1:] {
			if b.height-a.height > apart {
				break
			}
			other := d.sites[b.index]
			if distance(site, other) < apart || d.mirrored && distance(site, r3.Scale(-1, other)) < apart {
				d.sites[b.index] = r3.Vec{}
			}
		}
	}
	d.sites = slices.DeleteFunc(d.sites, func(site r3.Vec) bool { return site == r3.Vec{} })
}

func (d *diagram) gather() {
	d.clusters = d.clusters[:0]
	size := 1 + int(math.Sqrt(float64(len(d.sites)))/2)
	for from := 0; from < len(d.sites); from += size {
		sites := d.sites[from:min(from+size, len(d.sites))]
		c := cluster{sites: sites, centre: sites[len(sites)/2]}
		for _, site := range sites {
			c.radius = max(c.radius, distance(site, c.centre))
		}
		d.clusters = append(d.clusters, c)
	}
}

// cutCell starts from the site's hemisphere and cuts off corners until all are settled.
func (d *diagram) cutCell(i int) {
	const far = 1e7 // the tangent of an angle that is a right angle for our purposes
	d.site = d.sites[i]
	axis := r3.Vec{X: 1}
	if math.Abs(d.site.X) > 0.7 {
		axis = r3.Vec{Y: 1}
	}
	d.east = r3.Unit(r3.Cross(axis, d.site))
	d.north = r3.Cross(d.site, d.east)
	d.cell = append(d.cell[:0], corner{x: far}, corner{y: far}, corner{x: -far}, corner{y: -far})
	if i > 0 {
		d.cut(d.sites[i-1])
	}
	if i+1 < len(d.sites) {
		d.cut(d.sites[i+1])
	}
	for {
		j := slices.IndexFunc(d.cell, func(c corner) bool { return !c.settled })
		if j < 0 {
			return
		}
		d.cell[j].settled = true // unless the cut removes it
		if rival, found := d.nearer(d.cell[j]); found {
			d.cut(rival)
		}
	}
}

// nearer returns the site nearest to the corner, if it beats the cell's own.
func (d *diagram) nearer(c corner) (rival r3.Vec, found bool) {
	offset := r3.Add(r3.Scale(c.x, d.east), r3.Scale(c.y, d.north))
	v, size := r3.Add(d.site, offset), math.Sqrt(1+c.x*c.x+c.y*c.y)
	// A rival's lead is v·rival − 1. That form is quick, but at a far corner it
	// loses the digits that tell close sites apart, so it serves only to sift.
	var best float64
	sieve, blur := 1-1e-14*size, 3e-9+1e-15*size
	for i := range d.clusters {
		group := &d.clusters[i]
		if math.Abs(r3.Dot(v, group.centre))+size*group.radius < sieve+best {
			continue
		}
		for _, site := range group.sites {
			dot := r3.Dot(v, site)
			if math.Abs(dot) < sieve+best {
				continue
			}
			if dot < 0 && d.mirrored {
				site = r3.Scale(-1, site)
			}
			gap := r3.Sub(site, d.site)
			square := r3.Norm2(gap)
			if lead := r3.Dot(gap, offset) - square/2; lead > best && lead*lead > blur*blur*square {
				best, rival, found = lead, site, true
			}
		}
	}
	return rival, found
}

// cut removes the part of the cell that is nearer to the rival.
func (d *diagram) cut(rival r3.Vec) {
	gap := r3.Sub(rival, d.site)
	x, y, limit := r3.Dot(gap, d.east), r3.Dot(gap, d.north), r3.Norm2(gap)/2
	kept := d.spare[:0]
	last := d.cell[len(d.cell)-1]
	lastOver := last.x*x + last.y*y - limit
	for _, c := range d.cell {
		over := c.x*x + c.y*y - limit
		if (over > 0) != (lastOver > 0) {
			a, b := over/(over-lastOver), lastOver/(lastOver-over)
			kept = append(kept, corner{x: a*last.x + b*c.x, y: a*last.y + b*c.y})
		}
		if over <= 0 {
			kept = append(kept, c)
		}
		last, lastOver = c, over
	}
	d.cell, d.spare = kept, d.cell
}

// addEdge sweeps the triangle between the site and one edge of its cell. The
// variable is the tangent of half the arc along the edge from its nearest point.
func addEdge(all *sectors, from, to corner) {
	const panel = 0.2
	dx, dy := to.x-from.x, to.y-from.y
	length := math.Sqrt(dx*dx + dy*dy)
	if length < 1e-12 {
		return
	}
	dx, dy = dx/length, dy/length
	near := from
	if to.x*to.x+to.y*to.y < from.x*from.x+from.y*from.y {
		near = to
	}
	gap := near.x*dy - near.y*dx // from the site to the edge's line
	secant := math.Sqrt(1 + gap*gap)
	halfTangent := func(c corner) float64 {
		along := (c.x*dx + c.y*dy) / secant
		return along / (1 + math.Sqrt(1+along*along))
	}
	start, end := halfTangent(from), halfTangent(to)
	panels := 1 + int((end-start)/panel)
	width := (end - start) / float64(panels)
	for i := range panels {
		for j, node := range gauss.nodes {
			t := start + (float64(i)+node)*width
			minus, plus := 1-t*t, 1+t*t
			square := gap*gap*minus*minus + 4*secant*secant*t*t // (minus·tan θ)²
			all.add(math.Sqrt(square)/(minus+secant*plus), gauss.weights[j]*width*2*gap*secant*plus/square)
		}
	}
}
