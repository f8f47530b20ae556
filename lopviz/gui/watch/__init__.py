"""The Watch workspace: a run, round by round."""
