"""An order's life from issue to report, and one module for each kind of order."""
