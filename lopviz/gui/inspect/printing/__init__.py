"""Figures for print: of a set width, with every label whole, whatever the window looks like."""
