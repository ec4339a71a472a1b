"""Looking back: the past plan, corrections, late entries and the books."""
