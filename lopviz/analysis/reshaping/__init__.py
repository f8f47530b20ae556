"""From a table to the sectors that are ordered: regions, groups, and a common aggregation."""
