"""Filling in a night's sheet: by hand, from a spreadsheet, from last week or from a timetable."""
