"""Tables as they are published: finding the sectors' block among titles, totals and margins.

Content → Grid (text_grid, workbook) → Block (search, sectors; else square) → BlockTable
                                    → Records (long_search) → LongTable

Each `Table` keeps `Accounts` of its margins, which give its kind and its total output, and show
whether it leaves anything out without reason. `Document` ranks the tables and reads the best.
"""
