"""The yardstick for an order step: one row inserted through DRF, with no sign-in, by the same server."""
