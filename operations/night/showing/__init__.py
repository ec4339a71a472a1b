"""The page of a night's plan, and the same in the API."""
