"""Reads CSV, XLSX, XLS, ODS and DOCX files into grids of cells. It knows nothing of what the tables mean."""
