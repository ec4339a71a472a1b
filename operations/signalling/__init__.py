"""The main line's signals: the reference, aspects and protection on the open line."""
