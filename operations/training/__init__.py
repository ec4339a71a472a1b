"""The training panel. It never touches the live state or the journal."""
