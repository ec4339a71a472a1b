"""Looking back: the station at a past moment, corrections, late orders, the order book and the shift report."""
