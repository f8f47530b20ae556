"""The Debug workspace: steps, breakpoints, missed cuts, one's own separator, and rounds by hand."""
