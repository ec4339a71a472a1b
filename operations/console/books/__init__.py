"""The books of a shift: the handover, the register, work sites and defects."""
