"""From a table of cells to series: its header, its layout, and the part each column plays."""
