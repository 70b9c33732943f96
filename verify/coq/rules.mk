COQC ?= coqc
COQFLAGS = -q -noglob

.PHONY: check clean
.DELETE_ON_ERROR:

# Always run, since it prints the axioms that the proofs rest on.
check: Conclusion.v $(PROOFS)
	$(COQC) $(COQFLAGS) Conclusion.v

%.vo: %.v
	$(COQC) $(COQFLAGS) $<

Bernstein.vo Exponential.vo Partitions.vo: Polynomials.vo
Expressions.vo: Bernstein.vo
Paths.vo Terms.vo: Expressions.vo
Cells.vo: Paths.vo
Steps.vo: Paths.vo Exponential.vo Partitions.vo
Replay.vo: Cells.vo Steps.vo
$(PROOFS): Statements.vo Terms.vo Replay.vo

MODULES = Polynomials Bernstein Exponential Partitions Expressions Paths Cells Steps Replay \
  Statements Terms Conclusion $(PROOFS:.vo=)

clean:
	rm -f $(foreach m,$(MODULES),$m.vo $m.vok $m.vos .$m.aux) .lia.cache .nia.cache .nra.cache
