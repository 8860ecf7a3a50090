package scenarios

func (p *parser) readExpect(labels *matcher) {
	n := p.keys["expect"]
	if n == nil {
		return
	}
	for _, item := range p.entriesOf(n, "allowed: a list of statements, each with says, where, and at-least or at-most") {
		fields := p.fields(item, expectKeys)
		statement := Statement{Says: p.text(fields["says"]), AtLeast: p.bound(fields["at-least"]), AtMost: p.bound(fields["at-most"])}
		if says := fields["says"]; says == nil || says.kind == scalar && statement.Says == "" {
			p.fail(item.place, "a statement needs says, its claim in words")
		}
		if fields["at-least"] == nil && fields["at-most"] == nil {
			p.fail(item.place, "a statement needs at-least, at-most or both")
		} else if statement.AtLeast != nil && statement.AtMost != nil && *statement.AtLeast > *statement.AtMost {
			p.fail(fields["at-least"].place, "%g is above at-most, which is %g", *statement.AtLeast, *statement.AtMost)
		}
		if where := fields["where"]; where != nil && p.want(where, mapping, "allowed: factors with their labels, as in {band: tube, n: [25, 50]}") {
			chosen, ok := p.readSelection(where, labels)
			if ok && len(p.study.Cells) > 0 && !p.study.hasRowIn(&chosen) {
				p.fail(where.place, "no row of the study has these labels together")
			}
			for f, values := range chosen {
				for _, value := range values {
					statement.Where[f] = append(statement.Where[f], p.plan.values[f][value].Label)
				}
			}
		}
		p.study.Expect = append(p.study.Expect, statement)
	}
}

func (p *parser) bound(n *node) *float64 {
	if n != nil {
		if x, ok := p.number(n, "a coverage from 0 to 1, such as 0.9", isProportion); ok {
			return &x
		}
	}
	return nil
}

func (s *Study) hasRowIn(chosen *selection) bool {
	for i := range s.Cells {
		if !chosen.accepts(s.Cells[i].Index[:]) {
			continue
		}
		for row := range s.Cells[i].Rows() {
			if chosen.accepts(row[:]) {
				return true
			}
		}
	}
	return false
}
