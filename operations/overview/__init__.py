"""The chief's and the admin's view of their stations."""
