// Package estimators turns data into fits: least squares on a [Basis], with
// known or estimated weights, and kernel and local smoothers with their
// bandwidths.
//
// An estimator works on a [Block] of sixteen data sets at once, one to a lane,
// and a lane's result never depends on another lane. It keeps its own working
// memory, so it belongs to one goroutine. Most programs reach it through package
// bands.
package estimators

import "github.com/bandsim/bandsim/internal/vec"

// Row holds one number for each of sixteen lanes.
type Row = vec.Row

// Block is a []Row: one vector for each lane, indexed Block[i][lane].
type Block = vec.Block

// Mask is a set of lanes, lane l being bit l.
type Mask = vec.Mask
