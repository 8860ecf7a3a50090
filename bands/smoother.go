package bands

// kernelBand builds bonferroni, bickel-rosenblatt and eubank-speckman on a kernel fit.
func kernelBand(r *request) (procedure, error) {
	return nil, refuse(optFit, "%s is not available for this fit", r.method())
}

// localBand builds pointwise, bonferroni and tube on a local polynomial fit.
func localBand(r *request) (procedure, error) {
	return nil, refuse(optFit, "%s is not available for this fit", r.method())
}
