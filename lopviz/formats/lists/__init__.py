"""Lists, in which a line is a record: arcs, results of games, and rankings.

cells → Listing (listing; phrases for lines such as “A beats B”)
      → a Proposal from each kind: what each column means, and on what evidence
      → the best of them, or a refusal (choice) → Problem (arcs, games, rankings)

The user's `columns` take the place of a proposal, so a guess and a choice are read by one code.
"""
