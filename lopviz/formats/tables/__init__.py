"""Tables as they are published: finding the sectors' block among titles, totals and margins.

Content → Grid (text_grid, workbook) → Block (search, sectors; else square) → extract
                                    → Records → LongTable
"""
