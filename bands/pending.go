package bands

func pointwise(r *request) (procedure, error) {
	return nil, refuse(optMethod, "%s is not available", r.method())
}

func bonferroni(r *request) (procedure, error) {
	return nil, refuse(optMethod, "%s is not available", r.method())
}

func scheffe(r *request) (procedure, error) {
	return nil, refuse(optMethod, "%s is not available", r.method())
}

func ellipsoid(r *request) (procedure, error) {
	return nil, refuse(optMethod, "%s is not available", r.method())
}

func exact(r *request) (procedure, error) {
	return nil, refuse(optMethod, "%s is not available", r.method())
}

func tube(r *request) (procedure, error) {
	return nil, refuse(optMethod, "%s is not available", r.method())
}

func naiman(r *request) (procedure, error) {
	return nil, refuse(optMethod, "%s is not available", r.method())
}

func farawaySun(r *request) (procedure, error) {
	return nil, refuse(optMethod, "%s is not available", r.method())
}

func bootstrap(r *request) (procedure, error) {
	return nil, refuse(optMethod, "%s is not available", r.method())
}

func supT(r *request) (procedure, error) {
	return nil, refuse(optMethod, "%s is not available", r.method())
}

func wild(r *request) (procedure, error) {
	return nil, refuse(optMethod, "%s is not available", r.method())
}
