"""Reading lists, workbooks and OpenStreetMap files into an act."""
