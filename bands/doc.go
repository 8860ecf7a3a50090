// Package bands turns a fit into a confidence band, and says whether a curve
// lies inside it.
//
//  1. A [Spec] names a method and its options.
//  2. A [Setting] holds what is known before the responses: the design, the
//     weights, the regions and the levels.
//  3. [NewSet] checks the specs against the setting, and arranges for bands
//     that use the same fit, supremum or resamples to share them.
//  4. [Set.Load] takes up to sixteen data sets, one to a lane.
//  5. [Set.Band] draws a band for one of them, and [Set.Judge] says for all of
//     them whether the band holds the curve. Both use the same fit and the same
//     critical constant.
//
// [Draw] does all of this for one band on one data set, and [Register] adds a
// method.
package bands
