"""The phone page of the people on the track."""
