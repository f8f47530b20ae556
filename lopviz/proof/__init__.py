"""Proofs of a run's bound: `prover` makes one from a trace, and `checker` trusts none of it."""
