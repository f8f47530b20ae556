"""The views that explain a round: its effect, why its cut holds, its LP, and the places left."""
