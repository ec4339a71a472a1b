"""The rest of a shift: handover, the register, hand working, work sites and defects."""
