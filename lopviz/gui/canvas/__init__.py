"""What pictures are made of. All of it paints with a QPainter, so it exports as vectors."""
