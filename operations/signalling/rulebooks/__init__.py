"""The Russian and the Kazakh signalling rule books, as tables."""
