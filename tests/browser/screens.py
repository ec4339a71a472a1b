"""Window sizes, as width and height."""

DESK = (1440, 900)
PHONE = (360, 740)
