COQC ?= coqc
COQFLAGS = -q -noglob

.PHONY: check clean
.DELETE_ON_ERROR:

# Always run, since it prints the theorems and the axioms that they rest on.
check: Conclusion.v Domains.vo $(PROOFS)
	$(COQC) $(COQFLAGS) Conclusion.v

%.vo: %.v
	$(COQC) $(COQFLAGS) $<

clean:
	rm -f $(foreach m,$(MODULES),$m.vo $m.vok $m.vos .$m.aux) .lia.cache .nia.cache .nra.cache

# The checker of certificates.
Bernstein.vo Exponential.vo Partitions.vo: Polynomials.vo
Expressions.vo: Bernstein.vo
Paths.vo Terms.vo: Expressions.vo
Cells.vo: Paths.vo
Definedness.vo: Cells.vo
Goals.vo: Paths.vo Exponential.vo
Moves.vo: Goals.vo
Steps.vo: Moves.vo Partitions.vo
Replay.vo: Definedness.vo Steps.vo

# From the obligations to the algorithm, and the reduction from Vertex Cover.
General.vo Reduction.vo Sums.vo: Algorithm.vo
Rounds.vo: Sums.vo
Relaxations.vo: Rounds.vo
Charges.vo: Relaxations.vo
Triangles.vo: General.vo Rounds.vo
Schemes.vo: Charges.vo Triangles.vo
Assembly.vo Couplings.vo Supernodes.vo: Schemes.vo
Networks.vo: Couplings.vo
Hardness.vo: Sums.vo Reduction.vo

Assembly.vo: Tactics.vo

# From derivatives to shapes.
Calculus.vo: Shapes.vo Tactics.vo

# This case.
Domains.vo: Statements.vo
