"""Who has read the act, and its yearly review. No rule for orders looks here."""
