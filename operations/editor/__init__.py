"""The chief's editor of a draft act."""
