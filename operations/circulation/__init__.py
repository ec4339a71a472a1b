"""Who has read the act, and where its copies are kept."""
