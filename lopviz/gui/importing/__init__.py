"""Opening and pasting tables, with a dialog for those that leave a choice."""
